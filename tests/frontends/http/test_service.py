"""`serve` as a decision service: folders, records, refusals, the log and the queue of searches."""

import http.client
import json
import resource
import signal
import socket
import threading
import time
import unittest
from contextlib import closing, suppress
from pathlib import Path

from harness import Test, validated

ORDER = """ask line(?l) list  ask qty(?l) whole number from 1 to 99  ask sku(?l) text  ask "customer.member" default no
goal total  goal cost(?l)  goal task(?what, ?team)
include "prices.rules"
for each line(?l)
    table from "prices.csv"
    let cost(?l) = price(?l) * qty(?l) * share
end
let total = sum of (cost(?l) where line(?l))
if total > 100 then task(review, finance)
if "customer.member" then trusted
never total > 5000
"""
SAW = {"line": [{"name": "saw", "sku": "s1", "qty": 9}]}
PIGEONS = "".join(f"if {' or '.join(f'p{i}h{j}' for j in range(12))} then placed{i}\n" for i in range(13)) + "".join(
    f"if p{i}h{j} and p{k}h{j} then crowded\n" for j in range(12) for i in range(13) for k in range(i)) + (
    f"if {' and '.join(f'placed{i}' for i in range(13))} and not crowded then housed\n")


def until(condition):
    for _ in range(1200):
        if condition():
            return
        time.sleep(0.05)
    raise AssertionError("it never came about")


class Service(Test):
    def setUp(self):
        super().setUp()
        (self.folder / "bases").mkdir()
        self.order = self.write("bases/order.rules", ORDER)
        self.write("bases/prices.rules", "let share = 1")
        self.write("bases/prices.csv", "sku(?l),then price(?l)\n" + "".join(f"s{i},{12.5 + i}\n" for i in range(60)))
        self.write("bases/grün grant.rules", "ask age number  goal old  if age > 65 then old")
        self.log = self.folder / "log.jsonl"

    def start(self, *flags):
        self.server, self.port = self.serve(self.folder / "bases", *flags)

    def fetch(self, path, body=None):
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)) as connection:
            connection.request("GET" if body is None else "POST", path, None if body is None else json.dumps(body))
            reply = connection.getresponse()
            return reply.status, reply.read().decode(), reply.headers

    def ask(self, route, body, status=200):
        found, text, _ = self.fetch(f"/order/api/{route}", body)
        self.assertEqual(found, status, text)
        return validated(text)

    def bases(self):
        return {each["name"]: each for each in validated(self.fetch("/healthz")[1])["bases"]}

    def hang_up(self, awaited):
        self.server.send_signal(signal.SIGHUP)
        until(awaited)

    def test_a_folder_serves_its_bases_and_nothing_else(self):
        self.write("bases/amended.rules", 'include "order.rules"\nexception share = 0.5')
        (self.folder / "bases/link.rules").symlink_to(self.write("secret.rules", "if a then secret"))
        self.start()
        self.assertEqual(list(self.bases()), ["amended", "grün grant", "order"])
        self.assertIn('href="gr%c3%bcn%20grant/"', self.fetch("/")[1])
        self.assertEqual(self.fetch("/order")[2]["Location"], "order/")
        for path in ("/order/", "/order/app.js", "/order/api/base", "/gr%C3%BCn%20grant/openapi.json"):
            self.assertEqual(self.fetch(path)[0], 200, path)
        for path in ("/prices/", "/link/", "/../secret/", "/..%2Fsecret/api/base", "/order/../../secret.rules",
                     "/order/order.rules",
                     "/order.rules", "//order/", "/order%00/", "/%/", "/api/base", "/order/pictures/2e2e"):
            status, text, _ = self.fetch(path)
            self.assertEqual((status, validated(text)["errors"][0]["code"]), (404, "not-found"), path)

    def test_records_and_the_digest_are_those_of_the_command(self):
        self.start()
        for facts in (SAW, {"line": [{"sku": "s2", "qty": 1}, {"sku": "none", "qty": 1}]}, {"line": [{"sku": "s2"}]}, {}):
            file = self.write("facts.json", json.dumps(facts))
            self.assertEqual(self.fetch("/order/api/run", {"facts": facts})[1],
                             self.hornbook("run", self.order, "--facts", file, "--format", "json").stdout)
        answer = self.ask("run", {"facts": SAW})
        self.assertEqual(answer["records"], {"cost": [{"l": "saw", "value": 121.5}],
                                             "task": [{"what": "review", "team": "finance", "value": True}]})
        for route in ("how", "why-not", "need", "next", "report"):
            name = "total > 500" if route == "need" else "total"
            self.assertEqual(self.ask(route, {"facts": SAW, "name": name})["digest"], answer["digest"], route)

    def test_records_tell_apart_goals_and_fields_that_share_a_word(self):
        rules = "fact p(a, 1), p(b, \"007\")  if p(?value, ?n) then q(?value, ?n)"
        for goals, expected in (("", {"q": [{"_1": "a", "n": 1, "value": True}, {"_1": "b", "n": "007", "value": True}]}),
                                ("goal q(a, ?x)  goal q(c, ?y)\n", {"q(a, ?x)": [{"x": 1, "value": True}], "q(c, ?y)": []})):
            done = self.hornbook("run", self.write("q.rules", goals + rules), "--format", "json")
            self.assertEqual(validated(done.stdout)["records"], expected)

    def test_a_refusal_lists_every_fault(self):
        self.start("--inputs-only")
        facts = {"line": [{"qty": 0, "sku": "s1", "col/our": 1}, {"qty": "many"}, []], "customer": {"member": 7, "x": 1},
                 "trusted": True, "total": 3, "task(a, b)": True, "extra": {"a": 1}}
        expected = {"/facts/line/0/qty": "out-of-range", "/facts/line/0/col~1our": "unknown-name",
                    "/facts/line/1/qty": "bad-value",
                    "/facts/line/2": "bad-value", "/facts/customer/member": "bad-value", "/facts/customer/x": "unknown-name",
                    "/facts/trusted": "not-an-input", "/facts/total": "not-an-input", "/facts/task(a, b)": "not-an-input",
                    "/facts/extra": "unknown-name", "/all": "bad-request"}
        for ignores in (False, True):
            errors = self.ask("run", {"facts": facts, "all": 1, "ignore_unknown": ignores}, 400)["errors"]
            self.assertEqual({each["path"]: each["code"] for each in errors},
                             {path: code for path, code in expected.items() if not ignores or code != "unknown-name"})
        self.assertEqual(self.ask("how", {"name": "totl"}, 400)["errors"][0]["path"], "/name")
        answer = self.ask("run",
                          {"facts": {"id": 5, "a/b\"": 1, "line": [{**SAW["line"][0], "a note": ""}]}, "ignore_unknown": True})
        self.assertEqual((answer["ignored"], answer["values"]["total"]),
                         (["/facts/id", '/facts/a~1b"', "/facts/line/0/a note"], 121.5))
        session = json.dumps({"format": "hornbook/1", "kind": "session", "facts": {"trusted": True}})
        self.assertNotIn("trusted",
                         json.loads(json.loads(self.fetch("/order/page/screen", {"session": session})[1])["session"])["facts"])

    def test_one_bad_case_does_not_fail_the_others(self):
        self.start("--log", self.log)
        cases = [SAW, {"line": [{"qty": -1}]}, {"line": [{"sku": "s59", "qty": 99}]}, 7, {}]
        results = [validated(json.dumps(each)) for each in self.ask("batch", {"cases": cases})["results"]]
        self.assertEqual([each["kind"] for each in results], ["run", "error", "conflict", "error", "run"])
        self.assertEqual(results[1]["errors"][0]["path"], "/cases/1/line/0/qty")
        self.assertEqual([validated(line)["consistent"] for line in self.log.read_text().splitlines()], [True, False, True])
        self.assertEqual(results[0], self.ask("run", {"facts": SAW}))
        self.assertEqual(self.ask("batch", {"cases": {}}, 400)["errors"][0]["path"], "/cases")

    def test_a_hangup_swaps_what_loads_and_keeps_what_does_not(self):
        self.start()
        digests = {self.bases()["order"]["digest"]}
        for file, text, total in (("prices.rules", "let share = 2", 243), ("prices.csv", "sku(?l),then price(?l)\ns1,1\n", 18)):
            self.write(f"bases/{file}", text)
            self.hang_up(lambda: self.bases()["order"]["digest"] not in digests)
            answer = self.ask("run", {"facts": SAW})
            self.assertEqual(answer["values"]["total"], total)
            digests.add(answer["digest"])
        self.write("bases/prices.rules", "let share =")
        self.write("bases/new.rules", "if a then b")
        (self.folder / "bases/grün grant.rules").unlink()
        self.hang_up(lambda: self.bases()["order"]["stale"])
        self.assertEqual((list(self.bases()), self.ask("run", {"facts": SAW})), (["new", "order"], answer))
        next(line for line in self.server.stderr if line.startswith("Still serving the last good version of order"))
        self.write("bases/new.rules", 'include "new.rules"\nif c then b')
        self.hang_up(lambda: self.bases()["new"]["stale"])

    def test_watch_sees_a_table_and_a_new_base(self):
        self.start("--watch")
        self.write("bases/new.rules", "if a then b")
        self.write("bases/prices.csv", "sku(?l),then price(?l)\ns1,1\n")
        until(lambda: "new" in self.bases() and self.ask("run", {"facts": SAW})["values"]["total"] == 9)

    def test_an_amendment_is_tried_on_the_log(self):
        self.log.touch(0o644)
        self.start("--log", self.log)
        for qty in (1, 9):
            self.ask("run", {"facts": {"line": [{"name": "säge", "sku": "s1", "qty": qty}]}})
        self.fetch("/gr%C3%BCn%20grant/api/run", {"facts": {"age": 70}})
        self.assertEqual(self.log.stat().st_mode & 0o777, 0o600)
        with self.log.open("a") as file:
            file.write(self.log.read_text()[:150])
        new = self.write("bases/new.rules", ORDER.replace("* share", "* 2"))
        done = self.hornbook("diff", self.order, new, self.log, "--format", "json", status=1)
        found = validated(done.stdout)
        self.assertEqual((found["rows"], found["problems"], found["goals"][0]["total"]), (2, 0, 135))
        self.assertRegex(done.stderr, r"log.jsonl:4: warning: .*\[torn-line\]")
        self.assertIn("--base", self.hornbook("batch", new, self.log, status=2).stderr)
        rows = map(json.loads, self.hornbook("batch", new, self.log, "--base", "order", "--explain").stdout.splitlines())
        self.assertEqual([(row["cost(säge)"], row["proof"]["kind"]) for row in rows], [(27, "how"), (243, "how")])

        self.start("--log", self.log)
        self.ask("run", {"facts": SAW})
        self.assertEqual(len(self.hornbook("batch", self.order, self.log).stdout.splitlines()), 3)
        self.log.rename(self.folder / "rotated")
        self.hang_up(self.log.exists)
        self.ask("report", {"facts": SAW})
        self.assertEqual(validated(self.log.read_text())["values"]["total"], 121.5)

    def test_no_decision_goes_out_that_is_not_logged(self):
        self.start("--log", self.log)
        resource.prlimit(self.server.pid, resource.RLIMIT_FSIZE, (500, resource.RLIM_INFINITY))
        self.ask("run", {"facts": SAW})
        self.assertNotIn("values", self.ask("run", {"facts": SAW}, 503))
        resource.prlimit(self.server.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY, resource.RLIM_INFINITY))
        self.ask("run", {"facts": SAW})
        self.assertEqual(len(self.hornbook("batch", self.order, self.log).stdout.splitlines()), 2)
        self.start("--log", "/dev/full")
        self.ask("batch", {"cases": [SAW]}, 503)
        self.assertEqual(self.fetch("/healthz")[0], 503)
        self.hornbook("serve", self.order, "--log", self.order, status=2)
        self.assertEqual(self.order.read_text(), ORDER)

    def test_what_a_client_received_outlives_a_kill(self):
        self.start("--log", self.log)
        received = []

        def ask(client):
            with suppress(OSError, http.client.HTTPException):
                for number in range(10 ** 6):
                    self.ask("run", {"facts": {"line": [{"name": f"c{client}n{number}"}]}})
                    received.append(f"line(c{client}n{number})")

        clients = [threading.Thread(target=ask, args=(each,)) for each in range(4)]
        for client in clients:
            client.start()
        until(lambda: len(received) > 40)
        self.server.kill()
        for client in clients:
            client.join()
        self.assertLessEqual(set(received),
                             {name for line in self.log.read_text().split("\n")[:-1] for name in json.loads(line)["facts"]})

    def test_searches_queue_by_themselves_and_stop_when_their_client_goes(self):
        self.write("bases/pigeons.rules", PIGEONS)
        self.start("--searches", "3")
        clients = [socket.create_connection(("127.0.0.1", self.port)) for _ in range(3)]
        for client in clients:
            client.sendall(b'POST /pigeons/api/need HTTP/1.1\r\nHost: localhost\r\nContent-Length: 17\r\n\r\n{"name":"housed"}')
        self.ask("run", {"facts": SAW})
        status, _, headers = self.fetch("/order/api/need", {"name": "trusted"})
        self.assertEqual((status, headers["Retry-After"]), (503, "1"))
        for client in clients:
            client.close()

        def is_idle():
            def ticks():
                return Path(f"/proc/{self.server.pid}/stat").read_text().split()[13]

            before = ticks()
            time.sleep(0.3)
            return ticks() == before

        until(is_idle)
        self.ask("need", {"name": "trusted"})


unittest.main()
