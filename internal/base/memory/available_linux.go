package memory

import (
	"io/fs"
	"os"
	"strconv"
	"strings"
	"sync"
	"syscall"
)

// ownLimitFiles looks for the files only once, as a machine may have thousands of mounts.
// The limits in those files are read anew each time.
var ownLimitFiles = sync.OnceValue(func() []string { return cgroupLimitFiles(os.DirFS("/")) })

// available is the least of the machine's memory, the limits of the process's
// control groups and the address space that it has left.
func available() float64 {
	root := os.DirFS("/")
	bytes := leastLimit(root, ownLimitFiles())
	var info syscall.Sysinfo_t
	if err := syscall.Sysinfo(&info); err == nil {
		bytes = min(bytes, float64(info.Totalram)*float64(info.Unit))
	}
	var space syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_AS, &space); err == nil {
		mapped := firstNumber(root, "proc/self/statm") * float64(os.Getpagesize())
		bytes = min(bytes, float64(space.Cur)-mapped)
	}
	return bytes
}

// leastLimit is the least number in the files. A file that is absent, or says "max", sets no limit.
func leastLimit(root fs.FS, files []string) float64 {
	least := float64(1 << 62)
	for _, file := range files {
		if limit := firstNumber(root, file); limit > 0 {
			least = min(least, limit)
		}
	}
	return least
}

// firstNumber is the number that starts a file, or 0.
func firstNumber(root fs.FS, file string) float64 {
	text, _ := fs.ReadFile(root, file)
	word, _, _ := strings.Cut(strings.TrimSpace(string(text)), " ")
	number, _ := strconv.ParseFloat(word, 64)
	return number
}

// wantHugePages gives advice that the system is free to refuse.
func wantHugePages(pages []byte) { _ = syscall.Madvise(pages, syscall.MADV_HUGEPAGE) }
