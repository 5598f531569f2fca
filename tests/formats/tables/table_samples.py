"""A small, valid file for each parser of tables and matrices."""

FILES = {
    "d.nex": (
        "#NEXUS\nBEGIN TAXA; DIMENSIONS NTAX=3; TAXLABELS a 'b''s c' d; END;\n[a [nested] comment]\n"
        "BEGIN DISTANCES; FORMAT TRIANGLE=LOWER NODIAGONAL;\nMATRIX\na\n'b''s c' 1.5\nd 2 3\n;\nEND;\n"
    ),
    "interleaved.nex": "#nexus\nbegin distances;\nformat interleave;\nmatrix\na 0\nb 1 0\nc 2 3\n\nc 0;\nend;\n",
    "d.meg": (
        "#mega\n!Title Three;\n!Format DataType=Distance DataFormat=LowerLeft NTaxa=3;\n\n"
        "[1] #ant_{small}\n[2] #bee\n[3] #cat\n\n[ 1 2 3 ]\n[1]\n[2] 0.1\n[3] 0.2 0.3\n"
    ),
    "d.pim": "#\n#  Percent Identity  Matrix\n#\n\n 1: ant 100.00 62.50 70.00\n 2: bee 62.50 100.00 87.50\n"
    " 3: cat 70.00 87.50 100.00\n",
    "console.txt": "        New York Ohio\nOhio           1\nUtah           2    3\nRhode I        4    5\n"
    "        Utah\nOhio\nUtah\nRhode I    6\n",
    "dist.csv": ",ant,bee,cat\nbee,1\ncat,2,3\ndog,4,5,6\n",
    "triangle.txt": "0.5\n0.2 0.3\n0.4 0.6 0.1\n",
    "totals.csv": ",ant,bee,cat,Remarks\nant,0,1,2,seen\nbee,1,0,3,\ncat,2,3,0,seen\nTotal,3,4,5\n",
    "bits.txt": "0100\n1010\n0101\n0010\n",
    "tuples.txt": "('a', 'b', 1)\n('b', 'c', 2)\n('a', 'c', 1)\n",
    "counted.txt": "4 5\n1 2\n2 3\n3 4\n1 3\n2 4\n",
    "best-hits.tsv": "Homo_sapiens\tMus_musculus\tbitscore\nh1\tm1\t80.5\nh2\tNA\t\nh3\tm3\t91\n",
    "run.csv": (
        "x,y,label,default_label,species_x,species_y,score,uncompared_x,uncompared_y\n"
        "a,b,ortholog,non-ortholog,cat,dog,80.5,,eel\na,c,ortholog,non-ortholog,cat,eel,,,all but: cat\n"
    ),
    "run.matrix.csv": (
        'pvrgraph matrix,a,b\na,"{""species"": ""cat"", ""uncompared"": ""dog"", ""scores"": {""b"": 1.5}}",no\n'
        "b,no,dog\n"
    ),
}
