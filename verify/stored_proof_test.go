package verify_test

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/fpusim/fpusim/verify"
)

func TestStoredShardsOfAProofMerge(t *testing.T) {
	t.Parallel()
	var shards []verify.Checkpoint
	for _, path := range []string{"testdata/proof-v1-1.json", "testdata/proof-v1-2.json"} {
		stored := must(verify.ReadCheckpoint(path))
		if written := must(json.MarshalIndent(stored, "", "  ")); string(written)+"\n" != string(must(os.ReadFile(path))) {
			t.Errorf("some field of %s was lost or renamed:\n%s", path, written)
		}
		shards = append(shards, stored)
	}
	if got := must(verify.MergeProofs(shards)); !got.Proved || len(got.Ops) != 1 {
		t.Errorf("got %+v", got)
	}
}
