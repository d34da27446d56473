"""Limits under a batch system, and kernels without a cache."""

import os
import subprocess
import sys

import pytest

from cav import machine


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        (
            "0::/slurm/job_7/step_0\n",
            {
                "memory.max": "max",
                "slurm/job_7/memory.max": "5000000",
                "slurm/job_7/step_0/memory.max": "max",
                "slurm/cpu.max": "50000 100000",
                "cpu.max": "max 100000",
            },
        ),
        (
            "4:memory:/slurm/job_7\n2:cpu,cpuacct:/slurm/job_7\n0::/\n",
            {
                "memory/memory.limit_in_bytes": str(2**63),
                "memory/slurm/job_7/memory.limit_in_bytes": "5000000",
                "memory/slurm/job_8/memory.limit_in_bytes": "1",
                "cpu,cpuacct/slurm/job_7/cpu.cfs_quota_us": "100000",
                "cpu,cpuacct/slurm/job_7/cpu.cfs_period_us": "100000",
                "cpu,cpuacct/cpu.cfs_quota_us": "-1",
                "cpu,cpuacct/cpu.cfs_period_us": "100000",
            },
        ),
        ("0::/outside/the/container\n", {"memory.max": "5000000", "cpu.max": "100000 100000"}),
    ],
)
def test_the_own_control_group_sets_the_limits(tmp_path, monkeypatch, membership, files):
    for name, text in (files | {"self": membership}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(machine, "MEMBERSHIP", tmp_path / "self")
    monkeypatch.setattr(machine, "GROUPS", tmp_path)
    assert (machine.installed_memory.__wrapped__(), machine.processors()) == (5e6, 1)


KERNELS = """
from cav.compiling import inline_kernel, numba_kernel

@inline_kernel
def double(k):
    return 2 * k

@numba_kernel
def answer(k):
    return double(k)
"""


@pytest.mark.slow
def test_a_kernel_needs_no_sound_cache(tmp_path):
    (tmp_path / "kernels.py").write_text(KERNELS)

    def run(**variables):
        command = [sys.executable, "-B", "-c", "import kernels; print(kernels.answer(21))"]
        environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"} | variables
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert (done.stdout, done.stderr) == ("42\n", "")

    (blocked := tmp_path / "__pycache__").touch()  # No folder can be made in or below a file.
    run(HOME=str(blocked), XDG_CACHE_HOME=str(blocked))
    blocked.unlink()
    run()
    for pattern in ("*.nbc", "*.nbi"):
        (damaged,) = blocked.glob(pattern)
        damaged.write_bytes(damaged.read_bytes()[:100])
        run()
        assert damaged.stat().st_size > 100
