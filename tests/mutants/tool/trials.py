"""A pytest plugin: learn which lines each test runs, then try each mutant in a forked process."""

import gc
import inspect
import os
import signal
import sys
import threading
import time
from collections import Counter, defaultdict

import pytest
from _pytest.runner import runtestprotocol


class Trials:
    def __init__(self, paths, work):
        self._files = {str(path.resolve()) for path in paths}
        self._work = work
        self._tests_at = defaultdict(set)
        self._cost = {}
        self._kills = defaultdict(Counter)
        self._caches = []
        self._in_child = False

    def pytest_runtestloop(self, session):
        if session.testsfailed:
            pytest.exit("the tests could not be collected", 2)
        self._caches = [
            value
            for module in list(sys.modules.values())
            if getattr(module, "__file__", None) in self._files
            for value in vars(module).values()
            if hasattr(value, "cache_clear") and inspect.getfile(value.__wrapped__) in self._files
        ]
        for test in filter(_is_pure, session.items):
            self._learn(test)
        print(f"\n{len(self._cost)} tests, {sum(self._cost.values()):.0f} s of CPU", flush=True)
        gc.collect()
        self._work(self)
        return True

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call):
        if (
            self._in_child
            and call.excinfo
            and not call.excinfo.errisinstance(pytest.skip.Exception)
        ):
            os._exit(1)

    def verdict(self, mutant, function, budget):
        """`budget` is the seconds of CPU to spend on tests, the likeliest and cheapest first."""
        file, kills = function.__code__.co_filename, self._kills[mutant.path, mutant.function]
        covering = set().union(*(self._tests_at[file, line] for line in mutant.lines))
        if not covering:
            return "not covered"
        tests = sorted(covering, key=lambda test: self._cost[test] / (1 + 4 * kills[test]))
        reading, writing = os.pipe()
        if not (child := os.fork()):
            try:
                self._try(mutant, function, tests, budget, writing)
            finally:
                os._exit(3)
        os.close(writing)
        with os.fdopen(reading, "rb") as progress:
            started = len(progress.read())
        code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if code in (1, -signal.SIGPROF):
            kills[tests[started - 1]] += 1
            return "killed"
        if code:
            return "error"
        return "survived" if started == len(tests) else "survived the budget"

    def _try(self, mutant, function, tests, budget, progress):
        self._in_child = True
        gc.disable()
        mutant.put_into(function)
        for test in tests:
            os.write(progress, b".")
            signal.setitimer(signal.ITIMER_PROF, 1 + 3 * self._cost[test])  # an endless loop
            self._run(test)
            if time.process_time() > budget:
                break
        os._exit(0)

    def _run(self, test):
        for cache in self._caches:
            cache.cache_clear()
        return runtestprotocol(test, log=False)

    def _learn(self, test):
        seen, files = set(), self._files

        def on_line(frame, event, arg):
            seen.add((frame.f_code.co_filename, frame.f_lineno))
            return on_line

        def on_call(frame, event, arg):
            return on_line if frame.f_code.co_filename in files else None

        began = time.process_time()
        threading.settrace(on_call)
        sys.settrace(on_call)
        reports = self._run(test)
        sys.settrace(None)
        threading.settrace(None)
        if any(report.failed for report in reports):
            print(f"left out, as it fails with no mutant: {test.nodeid}")
            return
        self._cost[test] = time.process_time() - began
        for place in seen:
            self._tests_at[place].add(test)


def _is_pure(test):
    return not inspect.iscoroutinefunction(test.function) and "nats_url" not in test.fixturenames
