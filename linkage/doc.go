// Package linkage states the matching of records as a clustering problem, and reads the answer.
//
// Every rule in it looks only at a record's own pairs and at its entity. So pairs
// elsewhere change nothing, and a part of the records can be solved again alone.
package linkage
