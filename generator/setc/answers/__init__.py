"""From a solver's records to what people read: tables, files and a progress line."""
