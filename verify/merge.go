package verify

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Merge adds up the shards of a plan. It refuses a shard that is missing,
// unfinished or given twice, or is of another netlist or other cases.
func Merge(shards []Checkpoint) (Report, error) {
	shards, err := inOrder(shards)
	if err != nil {
		return Report{}, err
	}
	var report Report
	for _, c := range shards {
		if !c.Finished {
			return Report{}, fmt.Errorf("%s is unfinished after %d cases; run shard %v again to resume it", c.name(), c.done(), c.Shard)
		}
		report.add(c.Report)
	}
	if err := refuseGaps(shards); err != nil {
		return Report{}, err
	}
	return report, report.vacuous()
}

// inOrder sorts shards, and refuses any that are not different parts of one plan.
func inOrder(shards []Checkpoint) ([]Checkpoint, error) {
	if len(shards) == 0 {
		return nil, errors.New("there are no shards to merge")
	}
	for _, c := range shards {
		if err := c.sameCampaign(&shards[0], shards[0].name()); err != nil {
			return nil, err
		}
	}
	shards = slices.SortedStableFunc(slices.Values(shards), func(a, b Checkpoint) int { return cmp.Compare(a.Shard.Index, b.Shard.Index) })
	for i, c := range shards[1:] {
		if c.Shard == shards[i].Shard {
			return nil, fmt.Errorf("%s and %s overlap: both are shard %v", shards[i].name(), c.name(), c.Shard)
		}
	}
	return shards, nil
}

func refuseGaps(shards []Checkpoint) error {
	if missing := gaps(shards); missing != "" {
		return fmt.Errorf("there is a gap: of %d shards, these are missing: %s", shards[0].Shard.Count, missing)
	}
	return nil
}

// gaps lists the numbers that sorted shards lack, as a job array takes them: 2,5-7.
func gaps(shards []Checkpoint) string {
	var ranges []string
	next := 1
	before := func(index int) {
		if index == next+1 {
			ranges = append(ranges, fmt.Sprint(next))
		} else if index > next {
			ranges = append(ranges, fmt.Sprintf("%d-%d", next, index-1))
		}
		next = index + 1
	}
	for _, c := range shards {
		before(c.Shard.Index)
	}
	before(shards[0].Shard.Count + 1)
	return strings.Join(ranges, ",")
}
