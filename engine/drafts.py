"""Where to make a file or folder that is renamed into place once it is whole.

Only the standard library is imported here: the installer uses it before anything is installed.
"""

from __future__ import annotations

import uuid
from pathlib import Path


def draft_beside(path: Path) -> Path:
    """An unused name in the same folder, with the same suffix.

    Not a `tempfile` folder: on Windows since Python 3.12.4, what is made in one stays closed to everyone but its
    owner, also after it is renamed onto a shared drive.
    """
    return path.with_name(f"mainstay-draft-{uuid.uuid4().hex[:8]}{path.suffix}")
