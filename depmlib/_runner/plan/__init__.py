"""From a command line to plans: everything that each run is made from."""
