"""A batch's result in a file: a checksum, then plain arrays in numpy's .npz format.

The checksum covers the file's name too, so neither a damaged nor a misplaced file is ever read.
"""

from __future__ import annotations

import hashlib
import io
import uuid
from pathlib import Path

import numpy as np

from .jobs import Batch

_CHECKSUM = hashlib.sha256().digest_size


def _checksum(path: Path, content: bytes) -> bytes:
    digest = hashlib.sha256(path.name.encode())
    digest.update(content)
    return digest.digest()


def read_batch(path: Path) -> Batch | None:
    """Return the batch that a file holds, or None if the file is missing or is not as it was written."""
    try:
        with path.open("rb") as file:
            checksum = file.read(_CHECKSUM)
            content = file.read()
    except OSError:
        return None
    if checksum != _checksum(path, content):
        return None
    with np.load(io.BytesIO(content)) as stored:
        return dict(stored)


def write_batch(path: Path, result: Batch) -> int:
    """Write a batch to a file, and return its size in bytes.

    It is written under another name first, so that no other run sees half of it.
    """
    buffer = io.BytesIO()
    np.savez_compressed(buffer, **result)  # type: ignore[arg-type]  # the stubs fear an array named allow_pickle
    content = buffer.getvalue()
    partial = path.with_suffix(f".{uuid.uuid4().hex[:8]}.partial")
    path.parent.mkdir(parents=True, exist_ok=True)
    size = partial.write_bytes(_checksum(path, content) + content)
    partial.replace(path)
    return size
