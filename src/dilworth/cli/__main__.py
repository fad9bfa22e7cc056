"""`python -m dilworth.cli`."""

from dilworth.cli.app import main

if __name__ == "__main__":
    main()
