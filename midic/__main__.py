import os
import sys

if __name__ == "__main__":
    # `python -m` has put the working folder first, and that may be a folder of songs.
    our_own_folder = os.path.dirname(os.path.dirname(__file__))
    if sys.path[0] == os.getcwd() != our_own_folder and not sys.flags.safe_path:
        del sys.path[0]

from midic.cli import main

if __name__ == "__main__":
    main()
