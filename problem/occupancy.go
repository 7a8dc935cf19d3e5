package problem

// Occupancy counts how much of each quota each cluster holds, for a search that
// moves vertices. A nil *Occupancy admits everything.
type Occupancy struct {
	rules *Rules
	// The counts are a table by cluster and quota if that is small, and otherwise a map.
	table  []int32
	sparse map[int]int32
	wanted []int32 // by quota; zero between calls
}

// tabledQuotas keeps the table within 64 bytes for each vertex, about what the map takes.
const tabledQuotas = 16

// NewOccupancy returns the occupancy of empty clusters, or nil if there are no quotas.
func (r *Rules) NewOccupancy() *Occupancy {
	if len(r.Quotas()) == 0 {
		return nil
	}
	o := &Occupancy{rules: r, wanted: make([]int32, len(r.quotas))}
	if len(r.quotas) <= tabledQuotas {
		o.table = make([]int32, (len(r.start)-1)*len(r.quotas))
	} else {
		o.sparse = map[int]int32{}
	}
	return o
}

// Load starts again from a clustering.
func (o *Occupancy) Load(labels []int32) {
	if o == nil {
		return
	}
	clear(o.table)
	clear(o.sparse)
	for v, c := range labels {
		o.Add(int32(v), c, 1)
	}
}

func (o *Occupancy) key(c, q int32) int { return int(c)*len(o.wanted) + int(q) }

// Room is how many more members of quota q cluster c may take.
func (o *Occupancy) Room(c, q int32) int32 {
	if o.table != nil {
		return o.rules.quotas[q].Most - o.table[o.key(c, q)]
	}
	return o.rules.quotas[q].Most - o.sparse[o.key(c, q)]
}

// Add counts v into cluster c, or with -1 out of it.
func (o *Occupancy) Add(v, c, step int32) {
	for _, q := range o.rules.QuotasOf(v) {
		if key := o.key(c, q); o.table != nil {
			o.table[key] += step
		} else if held := o.sparse[key] + step; held == 0 {
			delete(o.sparse, key)
		} else {
			o.sparse[key] = held
		}
	}
}

// Move counts v out of one cluster and into another.
func (o *Occupancy) Move(v, from, to int32) {
	if o != nil {
		o.Add(v, from, -1)
		o.Add(v, to, 1)
	}
}

// Admits reports whether cluster c has room for all of the vertices, which are not in it.
func (o *Occupancy) Admits(vertices []int32, c int32) bool { return o == nil || o.admits(vertices, c) }

func (o *Occupancy) admits(vertices []int32, c int32) bool {
	fits := true
	for _, v := range vertices {
		for _, q := range o.rules.QuotasOf(v) {
			o.wanted[q]++
		}
	}
	for _, v := range vertices {
		for _, q := range o.rules.QuotasOf(v) {
			fits = fits && (o.wanted[q] == 0 || o.wanted[q] <= o.Room(c, q))
			o.wanted[q] = 0
		}
	}
	return fits
}
