"""`leafmosaic generate` on two cores against one, and with ten times the images."""

from benchmarks.timing import Cost, Rows, command_cost, duration

IMAGES = 200


def _generate(count: int, cores: int) -> Cost:
    keys = "model=dead_leaves", f"count={count}"
    return command_cost("generate", *keys, "--out", "images.npy", "--cores", cores)


def run() -> Rows:
    _generate(1, 1)  # compiles the kernels
    few, many, shared = _generate(IMAGES, 1), _generate(10 * IMAGES, 1), _generate(10 * IMAGES, 2)
    return [
        (
            f"Generate {10 * IMAGES} images against {IMAGES}",
            f"{many.cpu / few.cpu:.1f} times the CPU time; "
            f"{many.megabytes:.0f} MB against {few.megabytes:.0f} MB",
        ),
        (
            f"Generate {10 * IMAGES} images, two cores against one",
            f"{duration(shared.wall)} against {duration(many.wall)}; "
            f"{many.wall / shared.wall:.2f} times faster",
        ),
    ]
