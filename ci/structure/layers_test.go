package structure

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/localcc/localcc/"

// layers lists the folders from the top down, each with its subfolders.
// A package may import only from its own folder and from the layers below it.
var layers = [][]string{
	{"capi", "ci"},
	{"engine"},
	{"internal/plan"},
	{"internal/subsolver"},
	{"portfolio", "presolve", "linkage", "internal/community", "bicluster", "internal/search", "internal/exact"},
	{"lpform", "rounding", "internal/bound"},
	{testOnly},
	{"internal/problem"},
	{"objective"},
	{"graph"},
	{"internal/base"},
}

// testOnly may be imported by any test, and by nothing else.
const testOnly = "internal/brute"

// layerOf returns the listed folder that holds a package and its depth from the top, or -1.
func layerOf(pkg string) (folder string, depth int) {
	for depth, layer := range layers {
		holds := func(folder string) bool { return pkg == folder || strings.HasPrefix(pkg, folder+"/") }
		if i := slices.IndexFunc(layer, holds); i >= 0 {
			return layer[i], depth
		}
	}
	return "", -1
}

func TestNoImportPointsUpOrSideways(t *testing.T) {
	parseModule(t, func(pkg string, file *ast.File, positions *token.FileSet) {
		name := positions.Position(file.Pos()).Filename
		if strings.HasSuffix(name, "_test.go") { // a test may check its package against any other
			return
		}
		folder, depth := layerOf(pkg)
		if depth < 0 {
			t.Errorf("%s is in no layer", name)
		}
		for _, spec := range file.Imports {
			imported, isOurs := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module)
			importedFolder, importedDepth := layerOf(imported)
			allowed := importedFolder == folder || importedDepth > depth && importedFolder != testOnly
			if isOurs && !allowed {
				t.Errorf("%s must not import %s", name, imported)
			}
		}
	})
}
