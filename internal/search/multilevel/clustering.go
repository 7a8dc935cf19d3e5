package multilevel

// clustering assigns the vertices of a level to clusters, and tracks the mass and the size of each cluster.
type clustering struct {
	labels []int32
	masses []mass
	counts []int32
	vacant []int32 // the empty clusters
}

// load starts from labels. It does not copy them, so later moves change the caller's slice.
func (c *clustering) load(l *level, labels []int32) {
	c.labels = labels
	c.masses = resized(c.masses, l.n())
	c.counts = resized(c.counts, l.n())
	clear(c.masses)
	clear(c.counts)
	for v, cluster := range labels {
		c.masses[cluster] = c.masses[cluster].plus(l.masses[v])
		c.counts[cluster]++
	}
	c.vacant = resized(c.vacant, l.n())[:0]
	for cluster := int32(l.n()) - 1; cluster >= 0; cluster-- {
		if c.counts[cluster] == 0 {
			c.vacant = append(c.vacant, cluster)
		}
	}
}

// alone stands for a new cluster as the target of a move.
const alone = -1

// move puts a vertex of this mass in another cluster, and returns that cluster.
func (c *clustering) move(v int32, m mass, to int32) int32 {
	if to == alone {
		last := len(c.vacant) - 1
		to = c.vacant[last]
		c.vacant = c.vacant[:last]
	}
	own := c.labels[v]
	c.labels[v] = to
	c.masses[to] = c.masses[to].plus(m)
	c.counts[to]++
	c.masses[own] = c.masses[own].minus(m)
	c.counts[own]--
	if c.counts[own] == 0 {
		c.masses[own] = mass{} // an empty cluster must not keep rounding error
		c.vacant = append(c.vacant, own)
	}
	return to
}
