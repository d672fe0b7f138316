"""How long must reads be before a sequence is the only one that fits them?"""

from itertools import count
from pathlib import Path

import eulertrace as et

for name, sequence in et.read_fasta(Path(__file__).with_name("sequences.fa")):
    for k in count(2):
        alike = et.count_sequences(sequence, k)
        print(f"{name}, k = {k}: {alike}")
        if alike == 1:
            break
    print("  with the same dinucleotides:", *et.shuffle_sequences(sequence, 2, seed=1))
