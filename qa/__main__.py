"""`python -m qa` is `wxqa`."""

from qa.cli import main

if __name__ == "__main__":
    main()
