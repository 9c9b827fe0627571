"""`download`, against a server on loopback."""

import io
import threading
import zipfile
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from leafmosaic.cli import download, main
from leafmosaic.io import remote
from leafmosaic.io.datasets import van_hateren
from leafmosaic.io.formats.iml import BYTES

NAMES = ["imk00001.iml", "imk00002.iml", "imk00003.iml"]
IMAGES = {name: (bytes(range(k, 251)) * 13000)[:BYTES] for k, name in enumerate(NAMES)}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        host, name, span = self.server, self.path[1:], self.headers["Range"]
        host.asked.append((name, span))
        if host.waits:
            self.send_response(429)
            self.send_header("Retry-After", host.waits.pop(0))
            return self.end_headers()
        if host.status or name not in host.files:
            return self.send_error(host.status or host.absent)
        body = whole = host.files[name]
        self.send_response(206 if span and host.ranges else 200)
        if span and host.ranges:
            first, _, last = span.removeprefix("bytes=").partition("-")
            last = int(last or len(whole) - 1)
            body = whole[int(first) : last + 1]
            self.send_header("Content-Range", f"bytes {first}-{last}/{len(whole)}")
        if host.lengths:
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[: host.cuts.pop(0) if host.cuts else host.cut])

    def log_message(self, *_):
        pass


@pytest.fixture
def host(monkeypatch):
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.asked, server.status = dict(IMAGES), [], None
        server.ranges, server.lengths, server.cut = True, True, None
        server.waits, server.absent, server.cuts = [], 404, []
        server.url = f"http://127.0.0.1:{server.server_port}"
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(download, "MIRROR", server.url)
        monkeypatch.setattr(remote, "_BACKOFF", lambda _: 0)
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.shutdown()


def fetch(host, folder, count=3):
    words = ["--count", str(count), "--out", str(folder), "--url", host.url]
    return main(["download", "van-hateren", *words])


def held(folder):
    return {path.name: path.read_bytes() for path in folder.glob("imk*")}


def test_it_fetches_what_is_missing_and_gives_the_terms(host, tmp_path, capsys):
    (tmp_path / NAMES[0]).write_bytes(IMAGES[NAMES[0]])
    assert fetch(host, tmp_path) == 0
    assert held(tmp_path) == IMAGES
    assert [name for name, _ in host.asked] == NAMES[1:]
    output = capsys.readouterr().out
    assert "non-commercial" in output and "van der Schaaf" in output


@pytest.mark.parametrize("ranges", [True, False])
def test_it_resumes_within_a_file(host, tmp_path, ranges):
    host.cuts, host.cut = [1000] * 3, 0
    assert fetch(host, tmp_path) == 1
    assert not held(tmp_path)
    host.cut, host.ranges, host.asked = None, ranges, []
    assert fetch(host, tmp_path) == 0
    assert host.asked[0] == (NAMES[0], "bytes=3000-")
    assert held(tmp_path) == IMAGES and len(list(tmp_path.iterdir())) == 3


@pytest.mark.parametrize("lengths", [True, False])
def test_a_page_in_place_of_an_image_is_not_kept(host, tmp_path, lengths):
    host.files[NAMES[0]], host.lengths = b"<html>Moved</html>", lengths
    assert fetch(host, tmp_path, 1) == 1
    assert not list(tmp_path.iterdir())


def test_a_missing_file_does_not_block_the_rest(host, tmp_path, capsys):
    del host.files[NAMES[1]]
    assert fetch(host, tmp_path) == 1
    assert sorted(held(tmp_path)) == NAMES[::2]
    assert NAMES[1] in capsys.readouterr().err


def test_a_users_file_of_the_same_name_stays(host, tmp_path, capsys):
    (tmp_path / NAMES[1]).write_bytes(b"mine")
    assert fetch(host, tmp_path) == 2 and NAMES[1] in capsys.readouterr().err
    assert held(tmp_path) == {NAMES[1]: b"mine"} and not host.asked


def test_tries_are_counted_from_the_last_progress(host, tmp_path):
    host.cut = BYTES // 9
    assert fetch(host, tmp_path, 1) == 0 and len(host.asked) > 8
    assert held(tmp_path) == {NAMES[0]: IMAGES[NAMES[0]]}


def test_a_host_that_never_gets_further_is_given_up(host, tmp_path):
    host.cut, host.ranges = 1000, False
    assert fetch(host, tmp_path, 1) == 1 and len(host.asked) == 3


def test_it_waits_as_long_as_the_host_asks(host, tmp_path, monkeypatch, capsys):
    slept = []
    monkeypatch.setattr(remote.time, "sleep", slept.append)
    host.waits = ["7", formatdate(remote.time.time() + 60, usegmt=True)]
    assert fetch(host, tmp_path, 1) == 0
    assert slept == [7, pytest.approx(60, abs=10)]
    host.waits = ["86400"]
    assert fetch(host, tmp_path, 2) == 1 and "wait 86400 s" in capsys.readouterr().err


@pytest.mark.parametrize("answer", [404, 403, "page", "page of no length"])
def test_files_that_are_not_offered_singly_come_from_the_archive(host, tmp_path, answer):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in NAMES[1:]:
            archive.writestr(f"iml/{name}", host.files.pop(name))
    if isinstance(answer, int):
        host.absent = answer
    else:
        host.files |= dict.fromkeys(NAMES[1:], b"\n<!DOCTYPE html><p>Sign in")
        host.lengths = answer == "page"
    host.files["full/vanhateren_iml.zip"] = packed.getvalue()
    assert fetch(host, tmp_path) == 0
    assert held(tmp_path) == IMAGES


@pytest.mark.parametrize(("status", "requests"), [(503, 3), (401, 1), (403, 6)])
def test_a_failing_host_gets_the_manual_way(host, tmp_path, capsys, status, requests):
    host.status = status
    assert fetch(host, tmp_path) == 1
    assert len(host.asked) == requests
    error = capsys.readouterr().err
    assert str(status) in error and "vanhateren_iml.zip with a browser" in error


def test_the_collection_and_its_end(host, tmp_path, capsys):
    names = van_hateren.file_names()
    assert (len(names), names[-1]) == (4167, "imk04212.iml")
    assert fetch(host, tmp_path, 4168) == 2
    assert "--count" in capsys.readouterr().err and not host.asked
