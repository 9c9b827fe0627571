import sys
from pathlib import Path

from leafmosaic.pipeline.worlds import World, world, write  # noqa: F401

write_world = write
if __name__ == "__main__":
    write(sys.argv[2], Path(sys.argv[3]))
