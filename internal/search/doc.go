// Package search holds what the searches in its folders share. Recombine takes the better parts of two
// clusterings, and Neighbourhoods cuts out parts for an exact solver. All searches keep the problem's rules,
// and none is trusted: the caller recounts the errors.
package search
