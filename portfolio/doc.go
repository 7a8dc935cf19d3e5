// Package portfolio runs searches and bounds side by side on one problem.
//
// Each is a Subsolver. They work in rounds of counted work, and meet only through
// the Incumbent, to which they submit between rounds and in a fixed order. So the
// number of threads changes nothing but the time.
package portfolio
