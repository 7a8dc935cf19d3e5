package subsolver

import "github.com/localcc/localcc/portfolio"

// Every call needs one of these to have a clustering at all, so they cannot be switched off.
var (
	descentLabel   = portfolio.Label{Name: "descent", Phase: "start"}
	warmStartLabel = portfolio.Label{Name: "warm start", Phase: "start"}
	initLabel      = portfolio.Label{Name: "init", Phase: "start"}
)

// The rest of the portfolio.
var (
	greedyLabel       = optional("greedy contraction", "start")
	presolveLabel     = optional("presolve", "start")
	enumerationLabel  = optional("enumeration", "search")
	matchingLabel     = optional("matching", "search")
	forcedErrorsLabel = optional("forced errors", "bound")

	hubClustersLabel    = optional("hub clusters", "search")
	peakSearchLabel     = optional("peak search", "search")
	backtrackingLabel   = optional("backtracking", "search")
	factorThreeLabel    = optional("factor 3", "search")
	rulesLabel          = optional("peeling and pairs", "bound")
	branchAndBoundLabel = optional("branch and bound", "bound")
	polishLabel         = optional("polish", "polish")

	annealingLabel      = optional("annealing", "search")
	tableAnnealingLabel = optional("table annealing", "search")
	restartsLabel       = optional("restarts", "search")
	coreSearchLabel     = optional("core search", "search")
	memeticLabel        = optional("memetic", "search")
	multilevelLabel     = optional("multilevel", "search")
	tangentLabel        = optional("tangent multilevel", "search")
	sumSearchLabel      = optional("sum search", "search")
	cappedSearchLabel   = optional("capped search", "search")
	minimaxStartLabel   = optional("minimax start", "search")
	capRepairLabel      = optional("cap repair", "polish")
	packingLabel        = optional("packing", "bound")
	cuttingPlanesLabel  = optional("cutting planes", "lp")
	branchAndCutLabel   = optional("branch and cut", "bound")
)

// Optional lists the names of the subsolvers that can be switched off.
var Optional []string

func optional(name, phase string) portfolio.Label {
	Optional = append(Optional, name)
	return portfolio.Label{Name: name, Phase: phase}
}
