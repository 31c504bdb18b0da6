"""The project file: a zip archive of one JSON document and some arrays. It holds no code."""

import json
import zipfile
import zlib
from pathlib import Path
from typing import NamedTuple

import numpy as np

from engine.errors import FractileError
from engine.files import PROJECT_DOCUMENT, replacing
from engine.numerics.arrays import frozen
from engine.progress import Progress, silent
from engine.project.codec import Decoder, Encoder, UnknownField
from engine.project.migrations import MIGRATIONS
from engine.project.project import Project
from engine.version import VERSION

FORMAT_VERSION = 4
_MOST_UNPACKED_BYTES = 4 * 2**30
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, MemoryError, NotImplementedError, RuntimeError),
    *(LookupError, TypeError, ValueError, AttributeError, StopIteration),
)


class Saved(NamedTuple):
    project: Project
    format: int  # that the file has
    written_by: str  # the version of Fractile


def save_project(project: Project, path: Path, progress: Progress = silent) -> None:
    encoder = Encoder()
    document = {"format": FORMAT_VERSION, "written_by": VERSION, "project": encoder.encode(project)}
    document |= {"objects": encoder.objects, "arrays": len(encoder.arrays)}
    # What could not be opened again must never take a good file's place.
    Decoder(encoder.objects, encoder.arrays).decode(document["project"], Project)
    with (
        replacing(path, project.sources, is_project=True) as scratch,
        zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        with archive.open(PROJECT_DOCUMENT, "w", force_zip64=True) as member:
            member.write(json.dumps(document).encode())
        for place, array in enumerate(encoder.arrays):
            progress(place, len(encoder.arrays), "Saving")
            with archive.open(f"arrays/{place}.npy", "w", force_zip64=True) as member:
                np.lib.format.write_array(member, array, allow_pickle=False)


def load_project(path: Path, progress: Progress = silent) -> Project:
    return read_project(path, progress).project


def read_project(path: Path, progress: Progress = silent) -> Saved:
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > _MOST_UNPACKED_BYTES:
                raise FractileError(f"{path.name} unpacks to more than 4 GB, which is past Fractile's limit.")
            document = json.loads(archive.read(PROJECT_DOCUMENT))
            if document["format"] > FORMAT_VERSION:
                raise UnknownField
            for version in range(document["format"], FORMAT_VERSION):
                document = MIGRATIONS[version](document)
            arrays = []
            for place in range(document["arrays"]):
                progress(place, document["arrays"], "Opening")
                with archive.open(f"arrays/{place}.npy") as member:
                    arrays.append(frozen(np.lib.format.read_array(member, allow_pickle=False)))
        project = Decoder(document["objects"], arrays).decode(document["project"], Project)
    except UnknownField:
        raise FractileError(
            f"{path.name} was saved by a newer version of Fractile, later than this one ({VERSION}). "
            "Update Fractile to open it. The file has not been changed."
        ) from None
    except FileNotFoundError:
        raise FractileError(f"{path.name} was not found. It may have been moved or renamed.") from None
    except OSError as error:
        raise FractileError(f"Could not read {path.name}: {error.strerror or error}.") from error
    except _DAMAGE as error:
        raise FractileError(f"{path.name} is damaged, and cannot be opened as a project.") from error
    return Saved(project, document["format"], str(document.get("written_by", "")))
