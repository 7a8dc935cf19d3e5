"""What cluster, bicluster, relax, tradeoff and communities return. Results hold plain data, and can be pickled."""
