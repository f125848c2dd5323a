export GOTOOLCHAIN := go1.27.3
export CGO_ENABLED := 0

VECTORS ?= ../shared/vectors
FPUSIM := bin/fpusim
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64 windows-arm64

.PHONY: build dist demo test lint compat compat-record arm64 conformance bench exhaustive prove prove-quick synthesis calibration slurm clean

build:
	go build -o $(FPUSIM) ./cmd/fpusim

demo: build
	$(FPUSIM) demo -o out

# Vetting would also compile every dependency a second time; .ci/run vets apart.
test:
	go test -vet=off ./...

lint:
	golangci-lint run ./...

# Holds the Go API, units, commands and scenarios to the release. Needs git, ABC and Yosys.
compat:
	cmd/fpusim/internal/compat/compat.sh

compat-record:
	cmd/fpusim/internal/compat/compat.sh record

# Runs the engine's tests and verify on an emulated ARM64 processor. Needs qemu-user.
arm64:
	sim/internal/neon/qemu.sh

conformance:
	VECTORS="$$(cd "$(VECTORS)" && pwd)" go test -tags conformance -run Conformance -timeout 30m ./...

# One package at a time, so that no benchmark shares a core.
bench:
	go test -p 1 -run '^$$' -bench . -benchtime 1x -timeout 30m ./...

exhaustive: build
	$(FPUSIM) verify --exhaustive --unit binary16:fast,stages=0,ops=add --op add
	$(FPUSIM) verify --exhaustive --unit binary16:fast,stages=0,ops=mul --op mul
	$(FPUSIM) verify --exhaustive --unit binary16:ops=div --op div
	$(FPUSIM) verify --exhaustive --unit binary32:ops=sqrt --op sqrt

# The table of docs/proof.md. Needs CaDiCaL and Yosys.
COMPARISONS := eq+lt+le+eq_signaling+lt_quiet+le_quiet
CONVERSIONS := to_i32+to_ui32+to_i64+to_ui64+from_i32+from_ui32+from_i64+from_ui64+to_f16+to_bf16+to_f64+to_f128

prove-quick: build
	$(FPUSIM) prove binary32:fast --op add+$(COMPARISONS)+$(CONVERSIONS)
	$(FPUSIM) prove examples/own-design/fadd32.toml --op sub
	$(FPUSIM) prove binary32:balanced --op add
	$(FPUSIM) prove binary32:small --op add
	$(FPUSIM) prove examples/own-design/fmul.toml
	$(FPUSIM) prove binary32:balanced --op div

prove: prove-quick
	$(FPUSIM) prove binary32:fast --op sub+mul+sqrt
	$(FPUSIM) prove examples/own-design/fadd32.toml --op add
	set -e; for stages in 0 1 8 64; do $(FPUSIM) prove binary32:fast,stages=$$stages,ops=add+sub; done
	set -e; for preset in balanced small; do $(FPUSIM) prove binary32:$$preset --op $(COMPARISONS)+$(CONVERSIONS); done
	set -e; for preset in fast balanced small tiny; do $(FPUSIM) prove binary16:$$preset --op add+sub+mul+div; done
	$(FPUSIM) prove binary32:fast,stages=0,ops=mul
	$(FPUSIM) prove binary32:small --op div
	$(FPUSIM) prove binary64:fast --op add+mul
	$(FPUSIM) prove binary16:fast --op fma
	$(FPUSIM) prove binary32:fast --op fma

dist:
	rm -rf dist
	set -e; for platform in $(PLATFORMS); do \
		name=fpusim-$(VERSION)-$$platform; \
		GOOS=$${platform%-*} GOARCH=$${platform#*-} \
			go build -trimpath -ldflags '-s -w -X main.version=$(VERSION)' -o dist/$$name/ ./cmd/fpusim; \
		cp -R $(wildcard README.md LICENSE) docs dist/$$name/; \
		case $$platform in \
			windows-*) (cd dist && zip -qr $$name.zip $$name) ;; \
			*) tar -czf dist/$$name.tar.gz -C dist $$name ;; \
		esac; \
		rm -r dist/$$name; \
	done

synthesis:
	go test -tags calibration -run Quality -timeout 60m -v ./reports

calibration:
	go test -tags calibration -run Calibration -timeout 60m -v ./reports/...

slurm: build
	examples/slurm/local.sh

clean:
	rm -rf bin dist out
