"""`leafmosaic generate`: its start-up, two cores against one, and many more images."""

from benchmarks.timing import Cost, Rows, command_cost, duration

IMAGES = 200


def _generate(count: int, cores: int) -> Cost:
    keys = "model=dead_leaves", f"count={count}"
    return command_cost("generate", *keys, "--out", "images.npy", "--cores", cores)


def run() -> Rows:
    _generate(1, 1)  # compiles the kernels
    few, many, shared = _generate(IMAGES, 1), _generate(10 * IMAGES, 1), _generate(10 * IMAGES, 2)
    small = ["generate", "model=gaussian", "size=16", "--out", "images", "--cores", 1]
    hundred, very_many = (command_cost(*small, f"count={count}") for count in (100, 100_000))
    return [
        ("`leafmosaic --help`", duration(command_cost("--help").wall)),
        ("Generate one image", duration(_generate(1, 2).wall)),
        (
            "Generate 100,000 PNG files of 16 x 16 against 100",
            f"{very_many.megabytes:.0f} MB against {hundred.megabytes:.0f} MB",
        ),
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
