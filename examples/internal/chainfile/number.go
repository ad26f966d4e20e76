package chainfile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/shopspring/decimal"

	ot "github.com/curbmatch/curb/ordertypes"
)

var (
	// ornaments are the marks around and within a number that say nothing of its value.
	ornaments = strings.NewReplacer("$", "", "USD", "", " ", "", "\u00a0", "", "\u202f", "", "'", "", "’", "", "−", "-")

	pointNumber = regexp.MustCompile(`^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d{1,2})?$`)
	commaNumber = regexp.MustCompile(`^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d*)?|,\d+)(?:[eE][+-]?\d{1,2})?$`)
)

const maxNumberLength = 40

// readings returns a number's value with a decimal point and with a decimal
// comma. One is "" if the number cannot be written that way.
func readings(cell string) (point, comma string) {
	if len(cell) > maxNumberLength {
		return "", ""
	}
	cell = ornaments.Replace(cell)
	if pointNumber.MatchString(cell) {
		point = strings.ReplaceAll(cell, ",", "")
	}
	if commaNumber.MatchString(cell) {
		comma = strings.ReplaceAll(strings.ReplaceAll(cell, ".", ""), ",", ".")
	}
	return point, comma
}

// decimalMark is the one that the table's numbers prove. It is zero if they
// prove neither or both, unless commas part the cells: then it is the point.
func (t *table) decimalMark() byte {
	var points, commas bool
	for _, cells := range t.body() {
		for _, cell := range cells {
			if strings.ContainsAny(cell, ".,") {
				point, comma := readings(cell)
				points, commas = points || point != "" && comma == "", commas || comma != "" && point == ""
			}
		}
		if t.delimiter == ',' && points {
			break
		}
	}
	switch {
	case commas && !points:
		return ','
	case points && !commas, t.delimiter == ',':
		return '.'
	}
	return 0
}

// price reads dollars. It rounds to four decimals, which removes the noise of a
// price that has been through a binary float.
func (t *table) price(cell string) (ot.Price, error) {
	if p, ok := t.prices[cell]; ok {
		return p, nil
	}
	point, comma := readings(cell)
	if point != "" && comma != "" && point != comma {
		switch t.mark() {
		case ',':
			point = ""
		case 0:
			return 0, fmt.Errorf("could be %s or %s: write it without a thousands mark and with two decimals", point, comma)
		}
	}
	d, err := decimal.NewFromString(cmp.Or(point, comma))
	if err != nil {
		return 0, errors.New("not a number")
	}
	p, err := ot.PriceFromDecimal(d.Round(4))
	if err == nil {
		t.prices[cell] = p
	}
	return p, err
}

// stockPrice is zero for a missing price, which some vendors write as 0.
func (t *table) stockPrice(cell string) (ot.Price, error) {
	if missing(cell) {
		return 0, nil
	}
	p, err := t.price(cell)
	if err == nil && p < 0 {
		return 0, errors.New("below zero")
	}
	return p, err
}

// parseCount takes any reading that is a whole number; they agree on zero.
func parseCount(cell string) (Count, error) {
	switch {
	case cell == "0":
		return None, nil
	case missing(cell):
		return Unknown, nil
	case atoi(cell) > 0:
		return Some, nil
	}
	scale := int32(0)
	if thousands, ok := strings.CutSuffix(strings.ToUpper(cell), "K"); ok {
		cell, scale = thousands, 3
	}
	point, comma := readings(cell)
	for _, reading := range []string{point, comma} {
		if d, err := decimal.NewFromString(reading); err == nil && d.Shift(scale).IsInteger() && !d.IsNegative() {
			return None + Count(d.Sign()), nil
		}
	}
	return Unknown, errors.New("not a whole number of contracts")
}
