"""The ready-made problems that `setc examples` lists and copies out."""
