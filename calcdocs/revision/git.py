"""Copies a project out of a git commit. The working tree and git's own index are not touched."""

import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

from calcdocs.errors import CalcError
from calcdocs.messages import tr


@dataclass(frozen=True, slots=True)
class Commit:
    repository: Path
    hash: str

    def check_out(self, part: Path, into: Path) -> Path:
        """Writes the files under `part` of the repository, and gives the copy's top folder."""
        top = into / self.repository.name
        index = {"GIT_INDEX_FILE": str(into / "index")}
        wanted = part.relative_to(self.repository).as_posix()
        _git(self.repository, "read-tree", self.hash, settings=index)
        names = _git(self.repository, "--literal-pathspecs", "ls-files", "-z", "--", wanted, settings=index)
        arguments = "checkout-index", "--force", "-z", "--stdin", f"--prefix={top.as_posix()}/"
        _git(self.repository, *arguments, settings=index, given=names)
        return top


def find_commit(path: Path, ref: str) -> Commit | None:
    """None if there is no git, no repository around `path`, or no such ref. `path` need not exist any more."""
    folder = next(one for one in (path, *path.parents) if one.is_dir())
    try:
        top = os.fsdecode(_git(folder, "rev-parse", "--show-toplevel")).rstrip("\r\n")
        commit = _git(folder, "rev-parse", "--verify", "--end-of-options", f"{ref}^{{commit}}")
    except CalcError as error:
        if "safe.directory" in error.text:  # in each language that git speaks
            cause = tr(
                "git will not look for {ref!r}, because another account owns the repository (dubious ownership).",
                ref=ref,
            )
            remedy = tr(
                "That is usual on a shared or USB drive. If you trust the folder, run the command that git gives."
            )
            raise CalcError(cause, remedy, text=error.text) from None
        return None
    except (OSError, ValueError):
        return None
    return Commit(Path(top).resolve(), commit.decode().strip())


def _git(folder: Path, *arguments: str, settings: dict[str, str] | None = None, given: bytes = b"") -> bytes:
    # Inside a git hook these would point at the hook's own repository.
    inherited = {name: text for name, text in os.environ.items() if name not in ("GIT_DIR", "GIT_WORK_TREE")}
    command = ["git", "-C", str(folder), "-c", "core.splitIndex=false", *arguments]
    done = subprocess.run(command, input=given, capture_output=True, env=inherited | (settings or {}), check=False)
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip()
        raise CalcError(tr("git could not read the commit."), tr("Check the repository with `git status`."), text=said)
    return done.stdout
