// Package linkage states the matching of records as a clustering problem, and reads the answer.
//
// A record is a vertex, and an entity is a cluster: the records that describe one thing. A pair of records has a
// score, and is a match if that score reaches the threshold, and otherwise a mismatch. Records may have groups, and
// no entity holds two of one group. A record without a group is free.
//
// Every rule in the package looks only at a record's own pairs and at its entity. So pairs
// elsewhere change nothing, and a part of the records can be solved again alone.
package linkage
