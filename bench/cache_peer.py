"""Runs libCacheSim's native loop over a file of accesses.

usage: cache_peer.py POLICY FRAMES FILE HASH_POWER

Prints the accesses, the hits, and the CPU seconds that making the cache and the loop took.
"""

import importlib
import sys
import time


def main() -> None:
    policy, frames, path, hash_power = sys.argv[1:]
    # By name, so that the type checker does not need the package.
    libcachesim = importlib.import_module("libcachesim")
    make_cache = {"lru": libcachesim.LRU, "clock": libcachesim.Clock}[policy]
    reader = libcachesim.TraceReader(path, libcachesim.TraceType.ORACLE_GENERAL_TRACE)
    accesses = reader.get_num_of_req()

    # This thread's time alone: the package's imports leave idle threads behind.
    start = time.thread_time()
    cache = make_cache(int(frames), hashpower=int(hash_power))
    miss_ratio, _ = cache.process_trace(reader)
    cpu_s = time.thread_time() - start

    print(accesses, round(accesses * (1 - miss_ratio)), cpu_s)


if __name__ == "__main__":
    main()
