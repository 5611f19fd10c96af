"""The reference, under the names of the tasks."""

from modemlab_reference import companding

quan_uni = companding.quantise
ulaw = companding.mu_compress
inv_ulaw = companding.mu_expand
Alaw = companding.a_compress
inv_Alaw = companding.a_expand
sqnr_db = companding.sqnr_db
