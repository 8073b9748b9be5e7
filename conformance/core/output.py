"""Writing a set of output files so that a failure leaves the earlier set whole, and no file of the user's is lost."""

import os
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from conformance.core import ownership
from gbas_ref.errors import InputError


def write_files(folder: Path, files: Mapping[str, str | bytes], owner: str | None = None, tidy: bool = True) -> None:
    """Write all of `files`, named relative to `folder`, or none.

    Without an `owner`, the user named these very files, and they are replaced. With one (the command's name), the
    user named only the folder, so a file that is not ours is refused. Then, with `tidy`, the files that this owner
    wrote last time and has not written again are removed, unless they have been changed.
    """
    contents = {name: each.encode(errors="replace") if isinstance(each, str) else each for name, each in files.items()}
    try:
        if owner is None:
            _put_in_place(folder, {_named(folder / name): content for name, content in contents.items()})
            return
        check_folder(folder, [name for name in contents if not ownership.holds(folder / name, contents[name])], owner)
        manifest = folder / ownership.manifest_name(owner)
        earlier = ownership.read_manifest(manifest)
        listed = ({} if tidy else earlier) | {name: ownership.digest(content) for name, content in contents.items()}
        paths = {folder / name: content for name, content in contents.items()}
        _put_in_place(folder, {manifest: ownership.manifest_bytes(listed), **paths})
        for name in earlier.keys() - listed.keys():
            with suppress(OSError):
                if _is_inside(folder / name, folder) and ownership.is_as_written(folder, name, earlier):
                    (folder / name).unlink()
    except OSError as error:
        raise InputError(f"cannot write the output: {error.strerror or error}", folder) from None


def check_folder(folder: Path, names: Iterable[str], owner: str) -> None:
    """Refuse if writing these would replace a file that is not ours. A long job asks before it starts, too."""
    manifest = ownership.read_manifest(folder / ownership.manifest_name(owner))
    for name in names:
        path = folder / name
        if os.path.lexists(path) and not (
            ownership.is_as_written(folder, name, manifest) or ownership.says_it_is_ours(path)
        ):
            why = "has been changed since it was written" if name in manifest else "this command did not write it"
            raise InputError(f"{why}, so it is kept; move it, or choose another --out", path)


def _is_inside(path: Path, folder: Path) -> bool:
    return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))


def _named(path: Path) -> Path:
    """A link stays a link, and a folder, a pipe or a device is never replaced."""
    if path.exists() and not path.is_file():
        raise InputError("is not a regular file, so the output cannot take its place", path)
    return Path(os.path.realpath(path))


def _put_in_place(folder: Path, contents: Mapping[Path, bytes]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for parent in {path.parent for path in contents}:
        parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".gbas-writing-", dir=next(iter(contents)).parent) as staging:
        moves = [(path, Path(staging, f"new-{n}"), Path(staging, f"old-{n}")) for n, path in enumerate(contents)]
        for path, new, _ in moves:
            new.write_bytes(contents[path])
        try:
            for path, new, old in moves:
                if path.is_file():
                    path.replace(old)
                new.replace(path)
        except BaseException:
            _undo(moves)
            raise


def _undo(moves: Iterable[tuple[Path, Path, Path]]) -> None:
    for path, new, old in moves:
        with suppress(OSError):
            if os.path.lexists(old):
                old.replace(path)
            elif not new.exists():
                path.unlink()
