"""When Numba is imported, when it compiles, and where its results go. Each test runs a copy of the package."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import pvrgraph

USE_A_SMALL_KERNEL = """
import logging, numpy, pvrgraph
logging.basicConfig(level=logging.INFO)
assert len(pvrgraph.SymmetricMap.from_matrix(numpy.ones((600, 600), bool))) == 600
"""


@pytest.fixture
def kernels(tmp_path):
    shutil.copytree(Path(pvrgraph.__file__).parent, tmp_path / "pvrgraph", ignore=shutil.ignore_patterns("__pycache__"))
    return tmp_path / "pvrgraph/core/kernels"


@pytest.fixture
def notices(kernels, tmp_path):
    """Run a program on the copy, and count how often it says that it compiles."""

    def run(program=USE_A_SMALL_KERNEL):
        env = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
        env |= {"PYTHONPATH": str(tmp_path), "HOME": str(tmp_path / "home"), "XDG_CACHE_HOME": str(tmp_path / "home")}
        result = subprocess.run([sys.executable, "-c", program], env=env, capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
        return result.stderr.count("Compiling")

    return run


def test_maps_do_not_import_numba(notices):
    program = "import sys, pvrgraph; pvrgraph.SymmetricMap.from_matrix([[0, 1], [1, 0]]); pvrgraph.find_witness"
    assert notices(program + "; assert 'numba' not in sys.modules") == 0


def test_a_change_in_any_kernel_file_compiles_again(kernels, notices):
    assert notices() == 1
    with (kernels / "mdt/spine.py").open("a") as file:
        file.write("# changed\n")
    assert notices() == 1


def test_a_read_only_install_keeps_its_results_in_the_home_folder(kernels, notices):
    (kernels / "maps/__pycache__").touch()  # a file in the folder's place stops even root
    assert [notices(), notices()] == [1, 0]


def test_it_runs_where_nothing_can_be_kept(kernels, notices, tmp_path):
    (kernels / "maps/__pycache__").touch()
    (tmp_path / "home").touch()
    assert notices() == 1


def test_kernels_run_where_the_user_has_turned_off_numba_for_other_code(notices):
    program = """
import os; os.environ["NUMBA_DISABLE_JIT"] = "1"
import logging, networkx, numba, pvrgraph
logging.basicConfig(level=logging.INFO)
assert pvrgraph.find_witness(pvrgraph.SymmetricMap.from_networkx(networkx.path_graph(4))) == (0, 1, 2, 3)
assert numba.njit(own := lambda: 0) is own
"""
    assert notices(program) == 1


def test_a_full_disk_costs_only_the_cache(notices):
    no_room = "import resource, signal; signal.signal(signal.SIGXFSZ, signal.SIG_IGN)\n"
    no_room += "resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))\n"
    assert notices(no_room + USE_A_SMALL_KERNEL) == 1
