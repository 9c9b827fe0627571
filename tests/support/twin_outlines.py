"""Paints a geometry table or an SVG file, shape by shape, as the manual describes them."""

import re
from xml.etree import ElementTree

import numpy as np
from matplotlib.path import Path


def pixel_centres(size):
    y, x = np.indices(size) + 0.5
    return x + 1j * y


def in_polygon(corners, at):
    points = np.column_stack([at.real.ravel(), at.imag.ravel()])
    return Path(np.reshape(corners, (-1, 2))).contains_points(points).reshape(at.shape)


def covers(rows, shape, at):
    """Whether the shape that these rows describe covers the points `at`."""
    row = rows[0]
    offset = at - complex(row["x"], row["y"])
    if shape == "point":
        return (np.floor(at.real) == np.floor(row["x"])) & (np.floor(at.imag) == np.floor(row["y"]))
    if shape == "corners":
        return in_polygon([(corner["x"], corner["y"]) for corner in rows], at)
    if shape == "triangle":
        return in_polygon([row[f"{axis}{k}"] for k in "123" for axis in "xy"], at)
    unit = offset * np.exp(-1j * row.get("angle", 0)) / row["radius"]
    if shape == "polygon":
        corners = np.exp(2j * np.pi * np.arange(row["sides"]) / row["sides"])
        return in_polygon(corners.view(float), unit)
    x, y = unit.real, unit.imag / row.get("aspect", 1)
    return (np.hypot(x, y) if shape in ("disk", "ellipse") else np.maximum(abs(x), abs(y))) < 1


def repaint(table, shape, size):
    """The label map of one image's rows."""
    at, labels = pixel_centres(size), np.zeros(size, int)
    if shape == "nucleus":
        distances = abs(at[..., None] - (table["x"] + 1j * table["y"]).to_numpy())
        return table["label"].to_numpy()[(distances + np.array(table.get("birth", 0))).argmin(-1)]
    shapes = {}
    for row in table.to_dict("records"):
        shapes.setdefault(row["label"], []).append(row)
    for label in sorted(shapes, reverse=shape != "point"):
        labels[covers(shapes[label], shape, at)] = label
    return labels


def render(text, size):
    """The fill at each pixel's centre of the first image, from 0 to 255, or -1."""
    at, image = pixel_centres(size), np.full((*size, 3), -1)
    for element in ElementTree.fromstring(text).find("{*}g"):
        name, get = element.tag.partition("}")[2], element.get
        if name == "rect":
            inside = (at.real < float(get("width"))) & (at.imag < float(get("height")))
        elif name == "polygon":
            inside = in_polygon(np.array(re.split("[ ,]", get("points")), float), at)
        else:
            degrees = float(re.findall(r"rotate\((\S+)", get("transform", "rotate(0"))[0])
            offset = (at - complex(float(get("cx")), float(get("cy")))) / 1j ** (degrees / 90)
            rx, ry = (float(get(key, get("r"))) for key in ("rx", "ry"))
            inside = np.hypot(offset.real / rx, offset.imag / ry) < 1
        image[inside] = list(bytes.fromhex(get("fill")[1:]))
    return image
