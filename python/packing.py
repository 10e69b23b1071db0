"""Packs the package for pip (PEP 517). It needs nothing else, so pip needs no network."""

import base64
import hashlib
import io
import re
import tarfile
import zipfile
from pathlib import Path

TOP = Path(__file__).parent
FILES = sorted([*TOP.glob("marcwalk/*.py"), TOP / "marcwalk" / "py.typed"])
[VERSION] = re.findall(r'^__version__ = "(.+)"',
                       (TOP / "marcwalk" / "__init__.py").read_text("utf-8"), re.M)
NAME = f"marcwalk-{VERSION}"
METADATA = f"""\
Metadata-Version: 2.1
Name: marcwalk
Version: {VERSION}
Summary: Converts COMARC, UNIMARC and MARC 21 records, through libmarcwalk
Requires-Python: >=3.9
Requires-External: libmarcwalk
Classifier: Typing :: Typed
""".encode()
WHEEL = b"Wheel-Version: 1.0\nGenerator: marcwalk\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def contents(paths: list[Path]) -> dict[str, bytes]:
    return {path.relative_to(TOP).as_posix(): path.read_bytes() for path in paths}


def write_wheel(folder: str, files: dict[str, bytes]) -> str:
    about = f"{NAME}.dist-info"
    files = {**files, f"{about}/METADATA": METADATA, f"{about}/WHEEL": WHEEL}
    record = ""
    for name, data in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
        record += f"{name},sha256={digest},{len(data)}\n"
    files[f"{about}/RECORD"] = f"{record}{about}/RECORD,,\n".encode()
    path = Path(folder, f"{NAME}-py3-none-any.whl")
    with zipfile.ZipFile(path, "w") as wheel:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return path.name


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    return write_wheel(wheel_directory, contents(FILES))


def build_editable(wheel_directory: str, config_settings: object = None,
                   metadata_directory: object = None) -> str:
    return write_wheel(wheel_directory, {"marcwalk.pth": bytes(TOP.resolve()) + b"\n"})


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    files = contents([*FILES, TOP / "packing.py", TOP / "pyproject.toml"])
    path = Path(sdist_directory, f"{NAME}.tar.gz")
    with tarfile.open(path, "w:gz") as archive:
        for name, data in {**files, "PKG-INFO": METADATA}.items():
            entry = tarfile.TarInfo(f"{NAME}/{name}")
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return path.name
