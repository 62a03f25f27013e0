"""Steps on the disk, which are undone in reverse if one of them fails or is interrupted."""

import errno
import filecmp
import os
import shutil
import uuid
from contextlib import ExitStack, suppress
from pathlib import Path


class AllOrNone:
    """A `with` block, whose steps in this folder either all take effect or leave no trace."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._undo = ExitStack()
        self._token = uuid.uuid4().hex[:8]
        self._scraps: list[Path] = []

    def __enter__(self) -> "AllOrNone":
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        if error is None:
            for path in self._scraps:
                with suppress(OSError):
                    path.unlink()
            return
        self._undo.close()
        if isinstance(error, OSError):
            cause = f"{error.filename}: {error.strerror}" if error.filename else error
            hint = " Is that file open in another program?" if isinstance(error, PermissionError) else ""
            raise OSError(
                f"nothing was written to {self.folder}, and its results are as they were ({cause}).{hint}"
            ) from None

    def make_folder(self, folder: Path) -> None:
        for path in reversed([x for x in (folder, *folder.parents) if not x.exists()]):
            self._undo.callback(_remove_if_empty, path)
        folder.mkdir(parents=True, exist_ok=True)

    def numbered_folder(self, parent: Path) -> Path:
        """A new one, after the highest that is there."""
        self.make_folder(parent)
        highest = max((int(x.name) for x in parent.iterdir() if x.name.isdecimal()), default=0)
        folder = parent / str(highest + 1)
        try:
            folder.mkdir()
        except FileExistsError:  # another run has just taken it
            return self.numbered_folder(parent)
        self._undo.callback(_remove_if_empty, folder)
        return folder

    def draft(self, source: Path, target: Path) -> Path:
        """A copy beside the target, so that a full disk shows before anything has moved."""
        self.make_folder(target.parent)
        draft = self._beside(target, "new")
        self._undo.callback(draft.unlink, missing_ok=True)
        shutil.copyfile(source, draft)
        return draft

    def discard(self, path: Path) -> None:
        self._scraps.append(self._beside(path, "old"))
        self.move(path, self._scraps[-1])

    def move(self, source: Path, target: Path) -> None:
        if target.exists():  # a folder; or, on a disk that ignores case, another file of this run
            raise FileExistsError(errno.EEXIST, "that name is taken", str(target))
        self.make_folder(target.parent)
        self._undo.callback(_move_back, source, target)
        shutil.move(source, target)  # which also works if a subfolder is a link to another disk

    def _beside(self, path: Path, role: str) -> Path:
        return path.with_name(f".{path.name}.{self._token}.{role}")


def _move_back(source: Path, target: Path) -> None:
    if not os.path.lexists(source):
        shutil.move(target, source)
    elif are_equal(source, target):  # a locked file can be copied, but not removed
        target.unlink()


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def are_equal(one: Path, other: Path) -> bool:
    filecmp.clear_cache()  # which would trust sizes and times
    return one.is_file() and other.is_file() and filecmp.cmp(one, other, shallow=False)
