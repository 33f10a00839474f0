"""The `depm` command: it plans runs, executes notebooks in kernels, and keeps run folders."""
