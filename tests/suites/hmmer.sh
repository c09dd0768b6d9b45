#!/usr/bin/env bash
# The Plan7 programs, on a model that is small enough to score by hand.
# shellcheck source=tests/lib.sh
source tests/lib.sh

model=$scratch/model sequences=$scratch/sequences listing=$scratch/listing

# It matches A and then C or G, with an optional insertion. Each flank and the null model loop with
# probability 1/2. So AC scores -1 (N to B) + 1 (B to M) + 2 + 0 + 1 - 1 (E to C) = 2 bits.
clean_model() {
    cat <<'END'
HMMER2.0  [2.3.2]
NAME  pair
ACC   PF1
DESC  two nodes, and a comma
LENG  2
ALPH  Nucleic
MAP   yes
GA    2.5 0.0;
XT    -1000 -1000 -1000 -1000 -1000 -1000 -1000 -1000
NULT  -1000 -1000
NULE  0 0 0 0
HMM   A C G T
      m->m m->i m->d i->m i->i d->m d->d b->m m->e
      0 * *
    1 2000 * * * 1
    - 0 0 0 0
    - -1000 -1000 * 0 * 0 * 0 *
    2 * 1000 1000 * 2
    - * * * *
    - * * * * * * * * 0
//
END
}
clean_sequences='> flanked a description\nTTA\nCTT\n>inserted\natc\n>twice\nACTAG\n>none\nTTT\n>ambiguous\nAS\n'

# lists KIND EXPECTED PROGRAM OPTION...: the sequence and the score of each such line.
lists() {
    verifies "$3" -o "$listing" "${@:4}" "$model" "$sequences" &&
        equal "$(awk -v kind="$1" '$1 == kind { print $3, $4 }' "$listing" | xargs)" "$2"
}
clean_model >"$model"
printf '%b' "$clean_sequences" >"$sequences"
plain="twice 4.000 inserted 3.000 flanked 2.000 ambiguous 2.000"
for pair in native/lock native/lockfree sim/tm; do
    check "$pair/hmmsearch scores by hand" lists hit "$plain" "$pair/hmmsearch" --null2 --cpu 3
done
check "E-values and bounds" grep -qx $'domain\tpair\ttwice\t2.000\t1\t4\t5' "$listing"
# AC scores 1 bit under the mean of its states, and log2(1 + 2^(1 - 8)) is 0.011.
check "the correction for bias" lists hit "twice 3.978" native/lock/hmmsearch -T 3.5
for program in hmmsearch hmmpfam; do
    corrupted=("native/seq/$program" --size tiny --corrupt)
    check "$program notices a wrong correction" is_wrong "bits for bias" "${corrupted[@]}"
    check "$program notices a wrong alignment" is_wrong "not a best alignment" "${corrupted[@]}" --null2
done
check "-E and -Z" lists hit "twice 4.000" native/lock/hmmsearch --null2 -E 1 -Z 10
check "--domT" lists domain "inserted 3.000" native/lock/hmmsearch --null2 --domT 2.5
check "--cut_ga" lists hit "twice 4.000 inserted 3.000" native/lock/hmmsearch --null2 --cut_ga
check "a cutoff that the model lacks" refuses "pair has no TC" native/lock/hmmsearch --cut_tc "$model" "$sequences"
check "one file of two" refuses "or neither" native/lock/hmmsearch "$model"
check "output over an input" refuses "would overwrite" native/lock/hmmsearch -o "$sequences" "$model" "$sequences"
cp "$sequences" "$scratch/before"
for option in --trace --sections; do
    check "$option over the sequences" refuses "$option: $sequences would overwrite an input" \
        sim/tm/hmmsearch "$model" "$sequences" "$option" "$sequences"
done
check "which are whole" cmp "$sequences" "$scratch/before"

{ printf '\xef\xbb\xbf' && clean_model | tr 'A-Z ' 'a-z\t' | sed 's/$/\r\n\r/'; } >"$model"
printf '%b' "${clean_sequences//\\n/ \\r\\n\\r\\n}" >"$sequences"
check "untidy files" lists hit "$plain" native/lock/hmmsearch --null2

# Sixteen nodes match C or G, and each move between them gains a bit: -1 + 1 + 16 + 15 - 1 = 30.
# Composition alone explains the 16 bits of the matches, and log2(1 + 2^(16 - 8)) is 8.005.
{
    clean_model | sed 's/LENG  2/LENG 16/; /^ *1 2000/,$d'
    printf '1 * 1000 1000 * 1\n- * * * *\n- 0 * * * * * * 0 *\n'
    printf '%d * 1000 1000 * 1\n- * * * *\n- 0 * * * * * * * *\n' {2..15}
    printf '16 * 1000 1000 * 1\n- * * * *\n- * * * * * * * * 0\n//\n'
} >"$model"
printf '>biased\nCCGGSSCGCGSCCCGG\n' >"$sequences"
check "a strong bias, with ambiguity codes" lists hit "biased 21.995" native/lock/hmmsearch

{ clean_model && clean_model | sed 's/pair/other/; s/1 2000 \* \* \*/1 * * * 2000/'; } >"$model"
printf '>first\nAC\n>second\nTG\n' >"$sequences"
run "$build/native/seq/hmmpfam" -n --size tiny
check "hmmpfam -n warns of amino models" ended 0 "-n has no effect"
check "hmmpfam" lists hit "first 2.000 second 2.000" sim/sb/hmmpfam --null2 --cpu 4
check "names each query's model" equal "$(awk '$1 == "hit" { print $2 }' "$listing" | xargs)" "pair other"

cp "$model" "$scratch/before"
check "hmmcalibrate" verifies native/lock/hmmcalibrate -num 4000 -seed 33 --fixed 2 --cpu 2 \
    --histfile "$listing" "$model"
check "with HMMER's defaults and no -M in its row" equal "$(cell parameters)" \
    "num=4000 mean=325 sd=200 fixed=2 histfile=$listing"
check "leaves the model alone" cmp "$model" "$scratch/before"
# One sample in eight is AC or AG: 500, with a deviation of 21.
check "and counts the matches" holds "($(awk '$1 == "pair" && $2 == 2 { print $3 }' "$listing") - 500)^2 < 84^2"
check "the histogram's file is no model" refuses "would overwrite" native/lock/hmmcalibrate --histfile "$model" "$model"
check "nor the other output" refuses "is also the file of --histfile" native/lock/hmmcalibrate -o "$listing" --histfile "$listing"
verifies native/seq/hmmcalibrate --size tiny
outcome=$(cell outcome)
verifies sim/mad/hmmcalibrate --size tiny --threads 7
check "the fit does not depend on the threads" equal "$(cell outcome)" "$outcome"

model_fails() {
    clean_model | sed "$2" >"$model"
    refuses "$1" native/lock/hmmsearch "$model" "$sequences"
}
check "a later format" model_fails "model:1: a model must start with HMMER2.0" 's|HMMER2.0|HMMER3/f|'
check "a missing tag" model_fails "model:11: the model has no XT line" '/^XT/d'
check "a repeated tag" model_fails "model:6: a second LENG line" '/^LENG/p'
check "too few nodes" model_fails "model:21: the node's number" 's/LENG  2/LENG 3/'
check "too many nodes" model_fails "model:18: // should follow node 1" 's/LENG  2/LENG 1/'
check "a short line" model_fails "model:16: the line ends where an insert score" 's/- 0 0 0 0/- 0/'
check "a probability above one" model_fails "model:17: a transition score must be" 's/- -1000/- 1000/'
check "a cut-off model" model_fails "the file ends where" '19,21d'

sequences_fail() {
    clean_model >"$model"
    printf '%b' "$2" >"$sequences"
    refuses "$1" native/lock/hmmsearch "$model" "$sequences"
}
check "not FASTA" sequences_fail "sequences:1: this is not FASTA" 'ID   7LES\n'
check "a protein for a nucleic model" sequences_fail "sequences:3: 'L' is not a residue" '>a\nAC\nAL\n'
check "no residues" sequences_fail "a has no residues" '>a\n>b\nAC\n'
check "too many residues" sequences_fail "more than 40000 residues" ">a\n$(printf 'A%.0s' {0..40000})"
check "too large a matrix" refuses "is more than 67108864" native/lock/hmmsearch -M4096 -N1 -L20K
