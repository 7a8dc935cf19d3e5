package plan

import (
	"os"
	"strings"
	"testing"
)

func TestTheManualSaysWhatEachSwitchBuys(t *testing.T) {
	page, err := os.ReadFile("../../docs/benchmarks.md")
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(page), "## What each method buys")
	for _, name := range Switches() {
		if !strings.Contains(section, "\n| "+name+" |") {
			t.Errorf("the table has no row for %q", name)
		}
	}
}
