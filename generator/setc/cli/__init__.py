"""The setc command."""
