import os
import stat

import pytest

from expander_oracle.files.errors import FileError
from expander_oracle.files.output import check_writable, write_atomically


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "case.json"
    path.write_text("old")
    return path


def test_a_file_is_replaced_and_keeps_its_permissions(old):
    old.chmod(0o640)
    write_atomically(old, "né\n")
    assert old.read_bytes() == "né\n".encode()
    assert stat.S_IMODE(old.stat().st_mode) == 0o640
    assert os.listdir(old.parent) == [old.name]


def test_a_new_file_gets_ordinary_permissions(old):
    write_atomically(old.with_name("new"), b"")
    assert old.with_name("new").stat().st_mode == old.stat().st_mode


@pytest.mark.parametrize("step", ["fsync", "replace"])
@pytest.mark.parametrize(
    ("fault", "raised"),
    [(OSError(28, "No space left on device"), FileError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(old, monkeypatch, step, fault, raised):
    def fail(*_):
        raise fault

    with monkeypatch.context() as patch:
        patch.setattr(os, step, fail)
        with pytest.raises(raised):
            write_atomically(old, "new")
    assert old.read_text() == "old"
    assert os.listdir(old.parent) == [old.name]


def test_a_link_is_followed_and_kept(old):
    link = old.with_name("link")
    link.symlink_to(old)
    write_atomically(link, "new")
    assert link.is_symlink()
    assert old.read_text() == "new"


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_atomically(pipe, "new")
        assert reader.read() == b"new"
    assert pipe.is_fifo()


def test_a_dash_is_standard_output(capsys):
    write_atomically("-", "new")
    assert capsys.readouterr().out == "new"


@pytest.mark.parametrize("attempt", [check_writable, lambda path: write_atomically(path, "")])
@pytest.mark.parametrize(
    ("name", "cause"),
    [("absent/case.json", "does not exist"), ("", "a directory"), ("case.json/x", "Not a dir")],
)
def test_an_unwritable_path_is_named(old, attempt, name, cause):
    with pytest.raises(FileError, match=f"cannot write .*{cause}"):
        attempt(old.parent / name)


def test_checking_changes_nothing(old):
    check_writable(old)
    check_writable(old.with_name("new"))
    assert old.read_text() == "old"
    assert os.listdir(old.parent) == [old.name]
