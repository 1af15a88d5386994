import gzip
import io
import os
import zipfile

import pytest

from jma_runtime import files
from jma_runtime.files import find_telegrams
from jmacore.errors import NotATelegramError


def zipped(*members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members:
            archive.writestr(name, data)
    return buffer.getvalue()


def found_in(folder, *paths):
    return [
        (found.name.removeprefix(f"{folder}/"), found.read())
        for found in find_telegrams(paths or [folder])
    ]


def test_a_folder_gives_its_telegrams_by_name_and_nothing_else(tmp_path):
    (tmp_path / "a").mkdir()
    content = {
        "a/3.Xml": b"3",
        "1.XML": b"1",
        "2.XML.GZ": gzip.compress(b"2"),
        "4.ZIP": zipped(("z/1.XML", b"4"), ("manual.pdf", b"%PDF-")),
        "manuals.zip": zipped(("manual.pdf", b"%PDF-")),
        "manual.PDF": b"%PDF-",
        "notes.txt": b"",
        "._1.XML": b"",
    }
    for name, data in content.items():
        (tmp_path / name).write_bytes(data)
    os.mkfifo(tmp_path / "pipe.xml")

    assert found_in(tmp_path) == [
        ("1.XML", b"1"),
        ("2.XML.GZ", content["2.XML.GZ"]),
        ("a/3.Xml", b"3"),
        ("4.ZIP/z/1.XML", b"4"),
    ]


def test_cp932_names_are_read(tmp_path):
    # 表 ends in the byte of a backslash.
    written = "発表/津波.xml".encode("cp932")
    stand_in = "x" * len(written)
    (tmp_path / "a.zip").write_bytes(zipped((stand_in, b"1")).replace(stand_in.encode(), written))

    assert found_in(tmp_path) == [("a.zip/発表/津波.xml", b"1")]


@pytest.mark.filterwarnings("ignore:Duplicate name")
def test_two_members_of_one_name_are_both_read(tmp_path):
    (tmp_path / "a.zip").write_bytes(zipped(("VXSE53.xml", b"1"), ("VXSE53.xml", b"2")))

    assert [data for _, data in found_in(tmp_path)] == [b"1", b"2"]


def test_a_lone_member_needs_no_extension_whatever_macos_adds(tmp_path):
    path = tmp_path / "a.zip"
    path.write_bytes(zipped(("VXSE53", b"1"), ("__MACOSX/._VXSE53", b""), (".DS_Store", b"")))

    assert found_in(tmp_path, path) == [("a.zip/VXSE53", b"1")]


def test_a_zip_may_hold_a_days_telegrams_but_not_any_number(tmp_path, monkeypatch):
    (tmp_path / "a.zip").write_bytes(zipped(*((f"{n}.xml", b"") for n in range(1500))))
    assert len(found_in(tmp_path)) == 1500

    monkeypatch.setattr(files, "_MAX_ZIP_ENTRIES", 1499)
    with pytest.raises(NotATelegramError, match="more than 1499 entries"):
        found_in(tmp_path)


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.zip", zipped(("1.xml", b"1"))[:-9], "cut short"),
        ("a.zip", zipped(("1.pdf", b""), ("2.pdf", b"")), "holds no XML"),
        ("a.zip", zipped(("1.xml", b" " * 2**22)), "500 times"),
        ("missing.xml", None, "cannot be read"),
        (".", None, "holds no XML"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_names_its_cause(tmp_path, name, data, cause):
    if data:
        (tmp_path / name).write_bytes(data)

    with pytest.raises(NotATelegramError, match=cause):
        found_in(tmp_path, tmp_path / name)
