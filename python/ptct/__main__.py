"""The `ptct` command."""

import signal
import sys

from . import _native


def main() -> int:
    # The command handles Ctrl-C itself, and Python would add a traceback once it has ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command_line(["ptct", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
