package cli

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/curbmatch/curb/examples/backtest/report"
)

// A partFile is one part's results. It is for -join of the same program, and no lasting format.
type partFile struct {
	Part part
	// Whole is the same in all the parts of one sweep.
	Whole  string
	Report *report.Report
}

// fingerprint sums up the settings, the jobs and the data's counts, but not the files' names.
func fingerprint(r *report.Report, jobs []job) string {
	hash, data := sha256.New(), r.Data
	data.Sources, data.Notes, data.Caveats = nil, nil, nil
	fmt.Fprintln(hash, data, r.Settings)
	for _, j := range jobs {
		fmt.Fprintln(hash, j.Case, j.variant, j.seed)
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

func (o *output) savePart(p partFile, stderr io.Writer) error {
	name := fmt.Sprintf("part-%d-of-%d", p.Part.Number, p.Part.Of)
	err := o.publish(files{
		name + ".json":  func(w io.Writer) error { return json.NewEncoder(w).Encode(p) },
		name + ".fills": o.copyFills,
	})
	if err == nil {
		fmt.Fprintf(stderr, "Wrote %s.json and .fills, for -join\n", filepath.Join(o.folder, name))
	}
	return err
}

func (o *options) joinParts(stdout, stderr io.Writer) error {
	parts, names, err := readParts(o.files)
	if err != nil {
		return err
	}
	out, err := newOutput(o.out)
	if err != nil {
		return err
	}
	defer out.discard()
	whole := parts[0].Report
	for i, p := range parts {
		if out.fills = append(out.fills, strings.TrimSuffix(names[i], ".json")+".fills"); i > 0 {
			whole.Runs = append(whole.Runs, p.Report.Runs...)
		}
	}
	return out.save(whole, stdout, stderr)
}

// readParts returns every part of one sweep, and their files' names, in order.
func readParts(folders []string) (parts []partFile, names []string, _ error) {
	var first, whole string
	for _, folder := range folders {
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, nil, err
		}
		for _, entry := range entries {
			if !strings.HasPrefix(entry.Name(), "part-") || filepath.Ext(entry.Name()) != ".json" {
				continue
			}
			name := filepath.Join(folder, entry.Name())
			p, err := readPart(name)
			if err != nil {
				return nil, nil, fmt.Errorf("%s: %w", name, err)
			}
			if first == "" {
				first, whole, parts, names = name, p.Whole, make([]partFile, p.Part.Of), make([]string, p.Part.Of)
			}
			if p.Whole != whole || p.Part.Of != len(parts) {
				return nil, nil, fmt.Errorf("%s and %s are from different flags or data", first, name)
			}
			parts[p.Part.Number-1], names[p.Part.Number-1] = p, name
		}
	}
	if first == "" {
		return nil, nil, errors.New("-join: give the folders that -part wrote")
	}
	for i, name := range names {
		if name == "" {
			return nil, nil, fmt.Errorf("-join: part %d/%d is missing", i+1, len(parts))
		}
	}
	return parts, names, nil
}

func readPart(name string) (p partFile, _ error) {
	text, err := os.ReadFile(name)
	if err == nil {
		err = json.Unmarshal(text, &p)
	}
	if err != nil {
		return p, err
	}
	if p.Report == nil || p.Part.Number < 1 || p.Part.Number > p.Part.Of || p.Part.Of > maxRuns {
		return p, errors.New("not a part of a sweep")
	}
	return p, nil
}
