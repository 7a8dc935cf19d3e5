package structure

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/localcc/localcc/internal/plan"
)

func TestTheManualSaysWhatEachSwitchBuys(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(root, "docs/benchmarks.md"))
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(page), "## What each method buys")
	for _, name := range plan.Switches() {
		if !strings.Contains(section, "\n| "+name+" |") {
			t.Errorf("the table has no row for %q", name)
		}
	}
}
