package structure

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"
)

const root = "../.."

// parseModule calls visit with each Go file of the module and its folder, as a path from the module's root.
func parseModule(t *testing.T, visit func(folder string, file *ast.File, positions *token.FileSet)) {
	t.Helper()
	positions := token.NewFileSet()
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go"):
			return nil
		}
		file, err := parser.ParseFile(positions, filepath.Join(root, name), nil, parser.SkipObjectResolution)
		if err == nil {
			visit(path.Dir(name), file, positions)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

// The clause before a condition may declare what the condition reads. Any other statement there is easily overlooked.
func TestNoConditionHidesAStatement(t *testing.T) {
	parseModule(t, func(_ string, file *ast.File, positions *token.FileSet) {
		for node := range ast.Preorder(file) {
			var clause ast.Stmt
			switch statement := node.(type) {
			case *ast.IfStmt:
				clause = statement.Init
			case *ast.SwitchStmt:
				clause = statement.Init
			}
			assignment, isAssignment := clause.(*ast.AssignStmt)
			declares := isAssignment && assignment.Tok == token.DEFINE
			if clause != nil && !declares {
				t.Errorf("%v: put this statement on its own line", positions.Position(clause.Pos()))
			}
		}
	})
}
