package multilevel

import "gonum.org/v1/gonum/floats"

// cost is the surplus of the pairs that labels separate, plus the repulsion within the clusters, in which each vertex
// also repels itself. Contraction does not change it, so costs from different levels can be compared. It leaves labels
// loaded in s.clustering.
func (s *Search) cost(l *level, labels []int32) float64 {
	length := l.taskLength(blockSlots)
	parted := make([]float64, l.n()/length+1)
	s.team.Blocks(l.n(), length, func(worker, lo, hi int) {
		w, sum := s.worker(worker), 0.0
		for v := int32(lo); int(v) < hi; v++ {
			outward, _ := w.gather(l, v, labels)
			for _, surplus := range outward.surpluses {
				sum += surplus
			}
		}
		parted[lo/length] = sum
	})
	s.clustering.load(l, labels)
	s.budget.Spend(l.size())
	return floats.Sum(parted)/2 + innerRepulsion(s.clustering.masses)
}

// singletonsCost is cost for singletons, on a level whose lists have no gaps.
func (l *level) singletonsCost() float64 {
	surplus := float64(l.slots)
	if l.surplus != nil {
		surplus = floats.Sum(l.surplus)
	}
	return (surplus+l.shift*float64(l.slots))/2 + innerRepulsion(l.masses)
}

func innerRepulsion(masses []mass) (sum float64) {
	for _, m := range masses {
		sum += m.repulsion(m) / 2
	}
	return sum
}
