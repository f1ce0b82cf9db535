"""The recordings, sentences and talk models that the benchmarks run on."""
