package main

import (
	"fmt"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWritesNineFigures(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, run(dir, "png"))
	for i := 1; i <= 9; i++ {
		read := func(extension string) string {
			data, err := os.ReadFile(filepath.Join(dir, fmt.Sprint("fig", i, extension)))
			require.NoError(t, err)
			return string(data)
		}
		_, err := png.Decode(strings.NewReader(read(".png")))
		require.NoError(t, err)
		assert.Greater(t, strings.Count(read(".csv"), "\n"), 50)
		assert.NotContains(t, read(".csv"), "NaN")
	}
	assert.ErrorContains(t, run(dir, "gif"), "png or svg")
}
