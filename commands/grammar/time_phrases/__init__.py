"""The ways to say a time. What one means on the calendar is for times.py.

time    lead* (length | window | moment | stretch) trail?      back in about 2 hours; 10 minutes ago
length  (amount to)? amount UNIT (and? amount UNIT)*           45m; 2-3 hours; an hour and a half; another 30
window  day? clock to clock day?                               tonight 7-9; 1400-1600 Friday
moment  day? clock day? | day                                  til 4; tomorrow at 3pm; March 16
stretch                                                        overnight; the rest of the day
"""
