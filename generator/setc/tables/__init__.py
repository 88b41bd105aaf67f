"""CSV, TSV and xlsx files, as people save them, read into a header and typed cells."""
