"""The problems and solutions of the International Timetabling Competition 2019, by Müller, Rudová and Müllerová."""
