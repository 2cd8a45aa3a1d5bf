"""`python -m thermonet`."""

from thermonet.cli import main

if __name__ == "__main__":
    main()
