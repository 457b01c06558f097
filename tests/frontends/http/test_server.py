"""The HTTP API, on a server of our own on loopback."""

import http.client
import json
import re
import shutil
import socket
import subprocess
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from email.utils import parsedate_to_datetime
from pathlib import Path

from harness import CAR, SANITIZED, Test, validated

FACTS = {"FT": True, "FC": True, "ETO": True}
NGINX = shutil.which("nginx", path="/usr/sbin:/usr/bin")


def call(port, path, body=None, method="POST", headers={}):
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        connection.request(method, path, json.dumps(body) if isinstance(body, dict) else body, headers)
        reply = connection.getresponse()
        return reply.status, reply.read().decode(), reply.headers


def resident_kib(process):
    return int(Path(f"/proc/{process.pid}/status").read_text().split("VmRSS:")[1].split()[0])


class Server(Test):
    def test_it_answers_as_the_command_line_does(self):
        _, port = self.serve(CAR)
        for facts in (FACTS, {"LW": None}, {"MW": True, "MWN": True}):
            file = self.write("facts.json", json.dumps(facts))
            for route, name in (("run", []), ("next", []), ("how", ["PIGN"]), ("why-not", ["PSTM"]), ("need", ["PSTM"])):
                expected = self.hornbook(route, CAR, *name, "--facts", file, "--format", "json", status=int("MW" in facts)).stdout
                body = {"facts": facts, "closed_world": False, **({"name": name[0]} if name else {})}
                self.assertEqual(call(port, f"/api/{route}", body)[:2], (200, expected))
        self.assertEqual(len(validated(call(port, "/api/base", method="GET")[1])["questions"]), 6)
        self.assertIn("default-src 'none'", call(port, "/", method="GET")[2]["Content-Security-Policy"])

    def test_errors_are_json(self):
        _, port = self.serve(CAR)
        cases = [(400, "/api/run", "{"), (400, "/api/run", {"facts": {"nobody": 1}}), (400, "/api/need", {}),
                 (400, "/api/run", {"fact": {}}), (400, "/api/run", {"facts": "answers.json"}), (400, "/api/run", "[" * 1000),
                 (404, "/../README.md", None, "GET"), (405, "/api/run", None, "GET"), (413, "/api/run", " " * (2 << 20)),
                 (403, "/api/base", None, "GET", {"Host": "elsewhere.example"}), (431, "/", None, "GET", {"X": "x" * 9000})]
        for status, *request in cases:
            found, text, _ = call(port, *request)
            self.assertEqual((found, validated(text)["kind"]), (status, "error"), text)

    def test_a_mixed_load_leaves_answers_right_and_memory_flat(self):
        server, port = self.serve(CAR)
        expected = call(port, "/api/how", {"facts": FACTS})[:2]

        def client(number):
            with closing(socket.create_connection(("127.0.0.1", port))) as stalled:
                stalled.sendall(b"POST /api/run HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99\r\n\r\n{")
                for _ in range(10):
                    self.assertEqual(call(port, "/api/how", {"facts": FACTS})[:2], expected)
                with closing(socket.create_connection(("127.0.0.1", port))) as malformed:
                    malformed.sendall(b"\x00\xff nonsense\r\n\r\n")
                    self.assertIn(b" 400 ", malformed.recv(100))
                if number % 8 == 0:
                    self.assertEqual(call(port, "/api/run", " " * (2 << 20))[0], 413)

        sizes = []
        with ThreadPoolExecutor(64) as clients:
            for _ in range(6):
                list(clients.map(client, range(64)))
                sizes.append(resident_kib(server))
        print("resident KiB after each round:", sizes)
        if not SANITIZED:
            self.assertLess(sizes[-1] - sizes[1], 3000)

    def test_idle_connections_make_room_and_time_out(self):
        _, port = self.serve(CAR)
        idle = [self.enterContext(closing(socket.create_connection(("127.0.0.1", port), timeout=60))) for _ in range(300)]
        self.assertEqual(call(port, "/api/run", {})[0], 200)
        self.assertEqual({connection.recv(1) for connection in idle}, {b""})

    def test_idle_time_does_not_count_against_the_next_request(self):
        _, port = self.serve(CAR)
        with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
            connection.request("GET", "/api/base")
            reply = connection.getresponse()
            reply.read()
            self.assertLess(abs(parsedate_to_datetime(reply.headers["Date"]).timestamp() - time.time()), 60)
            time.sleep(9)
            connection.putrequest("POST", "/api/run")
            connection.putheader("Content-Length", "2")
            connection.endheaders()
            time.sleep(2)
            connection.send(b"{}")
            self.assertEqual(connection.getresponse().status, 200)

    def test_hosts_and_origins_are_allowed_by_name(self):
        _, port = self.serve(CAR, "--allow-host", "Rules.example", "--allow-origin", "https://Site.example:443/")
        requests = [("/", "rules.example:8443", 200), ("/", "other.example", 403), ("/", "localhost", 200),
                    ("http://rules.example/api/base", "other.example", 200), ("http://other.example/", "localhost", 403)]
        for target, host, status in requests:
            self.assertEqual(call(port, target, None, "GET", {"Host": host})[0], status, target)
        for method in ("OPTIONS", "POST"):
            status, _, headers = call(port, "/api/run", None, method, {"Origin": "https://site.example"})
            self.assertEqual((status, headers["Access-Control-Allow-Origin"]), (200, "https://site.example"))
            headers = call(port, "/api/run", None, method, {"Origin": "https://other.example"})[2]
            self.assertIsNone(headers["Access-Control-Allow-Origin"])
        self.assertIn("not an origin", self.hornbook("serve", CAR, "--allow-origin", "site.example", status=2).stderr)

    @unittest.skipUnless(NGINX, "nginx is not installed")
    def test_behind_nginx_with_and_without_a_prefix(self):
        _, port = self.serve(CAR, "--allow-host", "rules.example")
        with closing(socket.create_server(("127.0.0.1", 0))) as free:
            front = free.getsockname()[1]
        passing = f"proxy_pass http://127.0.0.1:{port}/; proxy_set_header Host $host;"
        folders = " ".join(f"{kind}_temp_path {self.folder};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
        settings = self.write("nginx.conf", f"""daemon off; master_process off; pid {self.folder}/pid; events {{}}
            http {{ access_log off; {folders}
                    server {{ listen 127.0.0.1:{front}; location / {{ {passing} }} location /car/ {{ {passing} }} }} }}""")
        nginx = self.enterContext(subprocess.Popen([NGINX, "-e", "stderr", "-c", settings]))
        self.addCleanup(nginx.kill)
        while nginx.poll() is None and not (self.folder / "pid").exists():
            time.sleep(0.05)
        public = {"Host": "rules.example"}
        for prefix in ("/", "/car/"):
            self.assertTrue(json.loads(call(front, prefix + "api/run", {"facts": FACTS}, headers=public)[1])["values"]["PIGN"])
            files = re.findall(r'(?:src|href)="([^"]*)"', call(front, prefix, None, "GET", public)[1])
            self.assertEqual({call(front, prefix + name, None, "GET", public)[0] for name in files if name[0] != "/"}, {200})
            self.assertEqual([name for name in files if name[0] == "/"], [])
        self.assertEqual(call(front, "/", None, "GET", {"Host": "other.example"})[0], 403)

    def test_it_stops_cleanly(self):
        server, port = self.serve(CAR)
        with closing(socket.create_connection(("127.0.0.1", port))):
            server.terminate()
            self.assertEqual(server.wait(60), 0)

    def test_watch_keeps_the_last_good_base(self):
        base = self.write("base.rules", "if a then old")
        server, port = self.serve(base, "--watch")
        for text, event, goal in (("if a then", "Still serving", "old"), ("if a then fresh", "Reloaded", "fresh")):
            time.sleep(0.05)
            self.write("next", text).replace(base)
            next(line for line in server.stderr if line.startswith(event))
            self.assertEqual(json.loads(call(port, "/api/run", {})[1])["values"], {goal: None})


unittest.main()
