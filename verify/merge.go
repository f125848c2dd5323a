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
	if len(shards) == 0 {
		return Report{}, errors.New("there are no shards to merge")
	}
	for _, c := range shards {
		if err := c.sameCampaign(&shards[0], shards[0].name()); err != nil {
			return Report{}, err
		}
	}
	shards = slices.SortedStableFunc(slices.Values(shards), func(a, b Checkpoint) int { return cmp.Compare(a.Shard.Index, b.Shard.Index) })
	var report Report
	for i, c := range shards {
		if i > 0 && c.Shard == shards[i-1].Shard {
			return Report{}, fmt.Errorf("%s and %s overlap: both are shard %v", shards[i-1].name(), c.name(), c.Shard)
		}
		if !c.Finished {
			return Report{}, fmt.Errorf("%s is unfinished after %d cases; run shard %v again to resume it", c.name(), c.done(), c.Shard)
		}
		report.add(c.Report)
	}
	if missing := gaps(shards); missing != "" {
		return Report{}, fmt.Errorf("there is a gap: of %d shards, these are missing: %s", shards[0].Shard.Count, missing)
	}
	return report, report.vacuous()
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
