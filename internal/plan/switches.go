package plan

import (
	"slices"
	"strings"

	"github.com/localcc/localcc/internal/base/fault"
	"github.com/localcc/localcc/internal/subsolver"
)

// The special cases of the recipes. Like the subsolvers, each can be switched off by name, to measure what it buys.
const (
	earlyEnumeration  = "early enumeration"
	uncappedStart     = "uncapped start"
	shortAnnealing    = "short annealing"
	lessOnLargeMatrix = "large matrix"
	limitedPolish     = "limited polish"
	fastSplit         = "fast split"
)

// Switches lists the names of all that can be switched off.
func Switches() []string {
	special := []string{
		earlyEnumeration, uncappedStart, shortAnnealing, lessOnLargeMatrix, limitedPolish, fastSplit,
	}
	return slices.Concat(subsolver.Names, special)
}

// ParseSwitches reads names that are separated by commas.
func ParseSwitches(list string) (off map[string]bool, err error) {
	off = map[string]bool{}
	for name := range strings.SplitSeq(list, ",") {
		name = strings.TrimSpace(name)
		if name == "" {
			continue
		}
		if !slices.Contains(Switches(), name) {
			return nil, fault.Invalid("%q cannot be switched off; these can: %s", name, strings.Join(Switches(), ", "))
		}
		off[name] = true
	}
	return off, nil
}

func (c *Call) uses(name string) bool { return !c.settings.Debug.Off[name] }
