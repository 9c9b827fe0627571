"""Names the formats that are not read, so that a sound file is not called corrupt."""

import re
from pathlib import Path

from leafmosaic._shared.errors import InputError

HEADER = 352
RAW = "a camera raw file"
_SIGNATURES = {
    RAW: rb"II\*\0.{4}CR|IIR[OS]|MMOR|IIU\0|FUJIFILM|FOVb|\0MRM|.{6}HEAPCCDR|.{4}ftypcrx",
    "an AVIF image": rb".{4}ftypavi[fs]",
    "a HEIC (HEIF) image": rb".{4}ftyp(he[iv].|m[is]f1)",
    "a video": rb".{4}(ftyp|moov)|RIFF.{4}AVI |\x1aE\xdf\xa3",
    "a JPEG XL image": rb"\xff\x0a|.{4}JXL ",
    "a JPEG 2000 image": rb"\xff\x4f\xff\x51|.{4}jP  ",
    "a JPEG XR image": rb"II\xbc",
    "a JPEG-LS image": rb"\xff\xd8\xff(\xf7|\xe8..SPIFF)",
    "a Photoshop document": rb"8BPS",
    "a GIMP document": rb"gimp xcf",
    "an OpenEXR image": rb"v/1\x01",
    "a Radiance HDR image": rb"#\?(RADIANCE|RGBE)",
    "a PAM or PFM image": rb"P[7fF]\s",
    "a FITS file": rb"SIMPLE  =",
    "a DICOM file": rb".{128}DICM",
    "a NIfTI volume": rb".{344}n[+i]1\0",
    "an MRC file": rb".{208}MAP ",
    "a MATLAB file": rb"MATLAB \d",
    "an HDF5 or netCDF file": rb"\x89HDF|CDF[\x01\x02\x05]",
    "a PDF or PostScript document": rb"%PDF|%!PS",
    "an SVG drawing": rb"(\xef\xbb\xbf)?\s*(<[?!].*)?<svg",
    "a zip or .npz archive": rb"PK\x03\x04",
    "a gzip archive": rb"\x1f\x8b",
}


def refusal(name: object, what: str) -> InputError:
    return InputError(f"{name} is {what}, which is not read: save it as grey or RGB TIFF or PNG")


def require_readable(path: Path, start: bytes) -> None:
    for what, signature in _SIGNATURES.items():
        if re.match(signature, start, re.DOTALL):
            raise refusal(path, what)
