package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"github.com/curbmatch/curb/examples/backtest/report"
)

// An output is the folder of -out. Files are made in a scratch folder within it, so that a
// failure leaves an earlier result whole.
type output struct {
	folder, scratch string
	// fills names the files whose rows make up fills.csv, in order.
	fills []string
}

func newOutput(folder string) (*output, error) {
	o := &output{folder: folder}
	if folder == "" {
		return o, nil
	}
	err := os.MkdirAll(folder, 0o777)
	if err == nil {
		o.scratch, err = os.MkdirTemp(folder, ".unfinished-")
	}
	if err != nil {
		return nil, fmt.Errorf("-out: %w", err)
	}
	return o, nil
}

func (o *output) discard() { _ = os.RemoveAll(o.scratch) } // what is left there harms no result

// nextFills returns a function that has the next run's fills written, from any goroutine.
func (o *output) nextFills() func(func(io.Writer) error) error {
	if o.folder == "" {
		return func(write func(io.Writer) error) error { return write(io.Discard) }
	}
	name := filepath.Join(o.scratch, strconv.Itoa(len(o.fills)))
	o.fills = append(o.fills, name)
	return func(write func(io.Writer) error) error { return create(name, write) }
}

func (o *output) copyFills(w io.Writer) error {
	for _, name := range o.fills {
		f, err := os.Open(name)
		if err != nil {
			return err
		}
		_, err = io.Copy(w, f)
		if err := errors.Join(err, f.Close()); err != nil {
			return err
		}
	}
	return nil
}

type files map[string]func(io.Writer) error

func (o *output) publish(all files) error {
	for name, write := range all {
		if err := create(filepath.Join(o.scratch, name), write); err != nil {
			return err
		}
	}
	for name := range all {
		if err := os.Rename(filepath.Join(o.scratch, name), filepath.Join(o.folder, name)); err != nil {
			return err
		}
	}
	return nil
}

func (o *output) save(r *report.Report, stdout, stderr io.Writer) error {
	if err := buffered(stdout, r.WriteText); err != nil || o.folder == "" {
		return err
	}
	err := o.publish(files{
		"report.html": r.WriteHTML, "summary.csv": r.WriteSummary, "equity.csv": r.WriteEquity, "positions.csv": r.WritePositions,
		"fills.csv": func(w io.Writer) error { return errors.Join(writeFillsHeader(w, r.Runs), o.copyFills(w)) },
	})
	if err == nil {
		fmt.Fprintf(stderr, "\nWrote %s, and beside it summary.csv, equity.csv, positions.csv and fills.csv\n", filepath.Join(o.folder, "report.html"))
	}
	return err
}

func create(name string, write func(io.Writer) error) error {
	f, err := os.Create(name)
	if err != nil {
		return err
	}
	return errors.Join(buffered(f, write), f.Close())
}

func buffered(w io.Writer, write func(io.Writer) error) error {
	out := bufio.NewWriter(w)
	return errors.Join(write(out), out.Flush())
}
