"""The reference, under the names of the tasks."""

from modemlab_reference import ofdm

bank_modulate = ofdm.bank_modulate
bank_demodulate = ofdm.bank_demodulate
ofdm_modulate = ofdm.ofdm_modulate
ofdm_demodulate = ofdm.ofdm_demodulate
add_prefix = ofdm.add_prefix
remove_prefix = ofdm.remove_prefix
equalize = ofdm.equalize
