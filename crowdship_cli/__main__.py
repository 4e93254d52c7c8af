"""`python -m crowdship_cli` is the command `crowdship`."""

from .commands.app import main

if __name__ == "__main__":
    main()
