// Package portfolio runs searches and bounds side by side on one problem.
//
// Each search or bound is a Subsolver. Subsolvers work in rounds of counted work. Between rounds they submit
// what they found to the Incumbent, in a fixed order, so the number of threads changes nothing but the time.
//
// Only Stat is part of localcc's stable interface.
package portfolio
