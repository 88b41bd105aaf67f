"""Random specs with their meaning in plain Python, which shares no code with setc."""
