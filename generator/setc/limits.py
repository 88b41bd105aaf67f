"""The sizes past which a model is refused. docs/language.md lists them for users."""

# Half the range of the solver's integers, so that the difference of any two values fits.
MAX_INTEGER = 2**62 - 1
MAX_UNIVERSE = 1_000_000
MAX_DEPTH = 400
MAX_BDD_NODES = 1_000_000
