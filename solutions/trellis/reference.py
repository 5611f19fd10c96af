"""The reference, under the names of the tasks."""

from modemlab_reference import convolutional, tcm

conv_encode = convolutional.encode
viterbi = convolutional.viterbi
viterbi_soft = convolutional.viterbi_soft
partition = tcm.partition
tcm_encode = tcm.encode
tcm_decode = tcm.decode
