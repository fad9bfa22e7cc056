import hashlib
import http.server
import threading

import pytest

import dilworth as dw
from dilworth.experiments.grail import fetch

CONTENT = b"an archive" * 1000
SHA256 = hashlib.sha256(CONTENT).hexdigest()


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests += 1
        body = {"/good": CONTENT, "/wrong": CONTENT[::-1], "/broken": CONTENT[:50]}.get(self.path)
        self.send_response(200 if body else 404)
        self.send_header("Content-Length", str(len(CONTENT) if body else 0))
        self.end_headers()
        self.wfile.write(body or b"")

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as running:
        running.requests, running.url = 0, f"http://127.0.0.1:{running.server_port}"
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield running
        running.shutdown()


def test_a_good_file_is_fetched_once(server, tmp_path):
    for _ in range(2):
        assert fetch("good", SHA256, server.url, None, tmp_path).read_bytes() == CONTENT
    assert server.requests == 1


@pytest.mark.parametrize(
    ("name", "cause"), [("wrong", "sha256"), ("absent", "answered 404"), ("broken", "broke off")]
)
def test_a_bad_download_is_explained_and_not_kept(name, cause, server, tmp_path):
    with pytest.raises(dw.InputError, match=cause):
        fetch(name, SHA256, server.url, None, tmp_path)
    assert list(tmp_path.iterdir()) == []


def test_with_no_network_the_message_says_which_file_goes_where(server, tmp_path):
    server.shutdown()
    server.server_close()
    with pytest.raises(dw.InputError) as caught:
        fetch("good", SHA256, server.url, None, tmp_path)
    assert f"Put good in {tmp_path}, or in a folder named by DILWORTH_DATA" in str(caught.value)


def test_a_folder_is_used_and_checked_without_the_network(server, tmp_path):
    with pytest.raises(dw.InputError, match="is not in"):
        fetch("good", SHA256, server.url, str(tmp_path), tmp_path / "cache")
    (tmp_path / "good").write_bytes(CONTENT)
    assert fetch("good", SHA256, server.url, str(tmp_path), tmp_path / "cache") == tmp_path / "good"
    with pytest.raises(dw.InputError, match="does not have the sha256"):
        fetch("good", "0" * 64, server.url, str(tmp_path), tmp_path / "cache")
    assert server.requests == 0
