"""`python -m depmlib` is the `depm` command."""

if __name__ == "__main__":
    from depmlib._runner.cli import main

    main()
