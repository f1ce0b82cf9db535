from threadpoolctl import threadpool_info, threadpool_limits

import spidget
from recognizer.support.threads import one_blas_thread


def blas_threads():
    return [pool["num_threads"] for pool in threadpool_info() if "numpy" in pool["filepath"]]


def test_the_host_gets_its_threads_back():
    session = spidget.load("lights")
    with threadpool_limits(2, "blas"):
        with one_blas_thread():
            assert session.read("it is far too dark in the kitchen").matcher == "meaning"
            assert blas_threads() == [1]
        assert blas_threads() == [2]
